"""Affiliates, what they support, the services counted at them, and their approved capacity."""
