"""Database migrations for API tokens."""
