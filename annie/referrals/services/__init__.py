"""Every change to referrals and to questions about a family."""
