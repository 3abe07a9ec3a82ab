"""Saving a whole installation to one file, and restoring it on SQLite or PostgreSQL."""
