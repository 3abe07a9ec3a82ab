"""The kinds of import that this app brings. Importing a module registers its kinds."""

from annie.imports.import_kinds import (
    affiliates,
    capacities,
    cases,
    outcomes,
    scores,
    travel,
    wishes,
)

__all__ = ["affiliates", "capacities", "cases", "outcomes", "scores", "travel", "wishes"]
