"""Template tags that let a form survive an interrupted sign-in."""
