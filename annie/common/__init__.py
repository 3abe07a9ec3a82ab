"""Errors, number formatting and small helpers that any layer may use."""
