"""Stores an agency's scorers, trains them with `estimation` and applies them to its cases."""
