"""Every change to an affiliate, a counted service or a capacity request."""
