"""What can go wrong. Each message is a whole sentence for the user."""


class NotEnoughData(ValueError):
    """The history is too short, or too one-sided, to learn from."""


class InvalidScorer(ValueError):
    """Stored data is not a scorer that this version can read."""
