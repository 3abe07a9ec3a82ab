"""Database migrations for referrals."""
