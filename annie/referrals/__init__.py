"""After approval: referrals, the affiliate's answer, and the affiliate's own pages."""
