"""The report on how affiliates answer referrals."""
