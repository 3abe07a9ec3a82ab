"""Telling which column a header means, from its words or from the values below it."""
