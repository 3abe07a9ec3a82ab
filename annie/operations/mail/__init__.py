"""Sending email so that a failing mail server holds nothing up, and saying why it fails."""
