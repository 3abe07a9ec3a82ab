"""Database migrations of the tenancy app."""
