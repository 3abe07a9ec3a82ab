"""Migrations of the imports app, whose label is `transfers`."""
