def sound_records(reading):
    """Return the records of a reading that must have no error and no open question."""
    assert reading.obstacles() == []
    return reading.records
