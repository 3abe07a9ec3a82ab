"""Rounds of placement: their rules, boards, overrides, approval and the year's projection."""
