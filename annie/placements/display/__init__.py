"""Turns a board into the tiles, lanes, choices and summaries that its templates show."""
