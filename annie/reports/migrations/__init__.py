"""Database migrations of the reports app."""
