"""Forwards until its last importer has moved."""

from annie.cases.lookup import number_digest

__all__ = ["number_digest"]
