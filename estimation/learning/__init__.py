"""Fitting and tuning. Nothing here is needed to score."""
