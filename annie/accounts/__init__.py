"""Signing in, and an agency's members, invitations, settings and notifications."""
