"""The tag that puts a referral on its case's page."""
