"""Database migrations for cases."""
