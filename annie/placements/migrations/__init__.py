"""The database migrations of rounds."""
