"""Forwards until its last importer has moved."""

from annie.cases.services.intake.upsert import Upsert

__all__ = ["Upsert"]
