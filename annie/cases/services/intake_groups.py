"""Forwards until its last importer has moved."""

from annie.cases.services.groups import regroup

__all__ = ["regroup"]
