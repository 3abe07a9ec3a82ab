"""The audit trail: an append-only, tamper-evident record of each agency's changes."""
