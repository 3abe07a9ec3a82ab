from datetime import date

import pytest

from annie.files.tables import BadFile, read_table
from annie.files.tables.dates import date_readings
from annie.files.tables.faults import BadValue

TODAY = date(2026, 6, 1)


def numbers(delimiter, *cells, whole=False):
    text = f"x{delimiter}n\n" + "".join(f'x{delimiter}"{cell}"\n' for cell in cells)
    return [row[0] for row in read_table(text.encode()).numbers([1], whole=whole)]


@pytest.mark.parametrize(
    ("delimiter", "cells", "expected"),
    [
        (",", ["1.234", "1,234", "0", "NA", ""], [1.234, 1234, 0, None, None]),
        (";", ["1,234"], [1.234]),
        (";", ["0,5", "1.234", "1.234,5", "1 234"], [0.5, 1234, 1234.5, 1234]),
        (";", ["0.5", "1.234"], [0.5, 1.234]),
        (",", ["0,5", "1,234"], [0.5, 1.234]),
        ("\t", ["1e-3", "45%", "−2", ".5"], [0.001, 0.45, -2, 0.5]),
    ],
)
def test_the_decimal_mark_is_decided_for_the_whole_column(delimiter, cells, expected):
    assert numbers(delimiter, *cells) == expected


@pytest.mark.parametrize(("delimiter", "cell"), [(";", "1.234"), ("\t", "1,234")])
def test_a_number_that_reads_two_ways_is_not_guessed(delimiter, cell):
    with pytest.raises(BadFile, match="decimal or a number in the thousands"):
        numbers(delimiter, cell)


def test_every_bad_number_is_named_at_once():
    with pytest.raises(BadFile) as raised:
        numbers(",", "3.0", "2.5", "inf", "1e999", "1_0", whole=True)
    assert [fault.row for fault in raised.value.faults] == [3, 4, 5, 6]


@pytest.mark.parametrize(
    "cell",
    [
        "1984-03-24",
        "1984/3/24",
        "19840324",
        "1984-03-24T23:30:00-05:00",
        "3/24/1984 12:00:00 AM",
        "24.03.84",
        "24-Mar-84",
        "24MAR1984",
        "Saturday, March 24th, 1984",
        "30765",
        "30765.0",
    ],
)
def test_a_date_is_read_however_it_is_spelled(cell):
    assert set(date_readings(cell, TODAY).values()) == {date(1984, 3, 24)}


def test_a_date_that_reads_two_ways_gives_both():
    assert date_readings("1/2/2017", TODAY) == {"mdy": date(2017, 1, 2), "dmy": date(2017, 2, 1)}


def test_a_two_digit_year_is_never_after_the_latest_day():
    years = [date_readings(cell, TODAY)["mdy"].year for cell in ("5/31/26", "6/2/26", "2/28/46")]
    assert years == [2026, 1926, 1946]


@pytest.mark.parametrize("cell", ["1984", "2/30/2017", "13/13/2017", "March 1984", "1/1/198", "0"])
def test_what_is_not_a_whole_date_is_refused(cell):
    with pytest.raises(BadValue):
        date_readings(cell, TODAY)
