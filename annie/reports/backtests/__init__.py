"""Backtests, which place a past year's cases again in background jobs and report the result."""
