"""Forwards until its last importer has moved."""

from annie.cases.services.intake.checks import HIGHEST_SEQ

__all__ = ["HIGHEST_SEQ"]
