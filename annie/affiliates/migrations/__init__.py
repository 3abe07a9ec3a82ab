"""Database migrations for affiliates."""
