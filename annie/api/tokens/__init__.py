"""Making, listing and revoking API tokens."""
