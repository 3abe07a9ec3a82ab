"""Training, comparing and activating scorers, checking for drift, and saving economic series."""
