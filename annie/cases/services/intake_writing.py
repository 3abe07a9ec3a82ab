"""Forwards until its last importer has moved."""

from annie.cases.services.intake.writing import Writing

__all__ = ["Writing"]
