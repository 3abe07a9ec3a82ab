"""Template tags that show capacity balances."""
