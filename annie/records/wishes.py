"""What pages, files and the API agree on about wishes. No Django."""

WISH_RANKS = range(1, 1000)  # A first choice is 1.
