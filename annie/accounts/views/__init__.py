"""Pages for signing in, joining, one's own account and administering an agency."""
