"""The sections of the top bar."""

from dataclasses import dataclass

from django.urls import reverse

from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission

# Key (a page names it in its `section` block), label, route, and who sees it.
_SECTIONS = [
    ("home", "Today", "home", Permission.ENTER),
    ("rounds", "Rounds", "placements:list", Permission.VIEW_ROUNDS),
    ("cases", "Cases", "cases:list", Permission.VIEW_CASES),
    ("affiliates", "Affiliates", "cases:capacity", Permission.VIEW_AFFILIATES),
    ("imports", "Imports", "imports:list", Permission.IMPORT_FILES),
    ("scorers", "Scorers", "scoring:list", Permission.VIEW_SCORERS),
    ("reports", "Reports", "reports:year", Permission.VIEW_REPORTS),
    ("trail", "Trail", "reports:trail", Permission.VIEW_TRAIL),
    ("settings", "Settings", "accounts:settings", Permission.MANAGE_AGENCY),
]


@dataclass(frozen=True)
class Section:
    key: str
    label: str
    url: str


def sections_for(actor: Actor) -> list[Section]:
    return [
        Section(key, label, reverse(route, args=[actor.agency.slug]))
        for key, label, route, permission in _SECTIONS
        if actor.can(permission)
    ]
