"""Forms for signing in, for members and for an agency's settings."""
