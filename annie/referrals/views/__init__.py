"""The pages of an affiliate's staff, and the agency's pages about referrals."""
