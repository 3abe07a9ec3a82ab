"""Template tags for affiliates."""
