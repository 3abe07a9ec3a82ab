"""Database migrations of the operations app."""
