"""Every change to accounts, memberships, invitations and agency settings."""
