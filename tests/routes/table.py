"""Who may reach each route, stated apart from the code that enforces it.

Each `of_` module beside this one covers one app. It has `ROUTES`, and `populate(team)`, which
makes the objects that they need and returns their URL arguments by name.
"""

import pkgutil
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

from annie.api.urls import OPERATIONS

OFFICERS = frozenset({"officer", "supervisor"})
SUPERVISORS = frozenset({"supervisor"})
READERS = OFFICERS | {"auditor"}
OVERSEERS = frozenset({"supervisor", "auditor"})
ADMINISTRATORS = frozenset({"administrator"})
MEMBERS = READERS | ADMINISTRATORS
AFFILIATES = frozenset({"affiliate"})
CASE_WORKERS = OFFICERS | AFFILIATES
EVERYONE = MEMBERS | AFFILIATES

# Put this in any personal field or free text: no page that an auditor reaches may show it.
PERSONAL = "Zanzibarian"


@dataclass(frozen=True)
class Route:
    """A route under an agency. `objects` name its URL arguments, as `populate` returns them.

    An argument that is no agency's own, such as a file format, is written as `"=csv"`.
    """

    name: str
    roles: frozenset
    objects: tuple = ()
    method: str = "get"
    query: str = ""

    def arguments(self, objects):
        return [each[1:] if each.startswith("=") else objects[each] for each in self.objects]

    @property
    def takes_an_object(self):
        return any(not each.startswith("=") for each in self.objects)


@dataclass(frozen=True)
class SiteRoute:
    """A route outside any agency."""

    name: str
    public: bool
    arguments: tuple = ()


@dataclass(frozen=True)
class ApiRoute:
    """An operation of the API. `objects` name its path's arguments, as for a `Route`."""

    operation: str
    roles: frozenset
    objects: tuple = ()

    arguments, takes_an_object = Route.arguments, Route.takes_an_object

    @property
    def method(self):
        return OPERATIONS[self.operation].method

    @property
    def name(self):
        """Operations that share a path share the first one's route."""
        path = OPERATIONS[self.operation].path
        return f"api:{next(name for name, each in OPERATIONS.items() if each.path == path)}"


def _modules():
    found = pkgutil.iter_modules([str(Path(__file__).parent)])
    return [import_module(f"tests.routes.{m.name}") for m in found if m.name.startswith("of_")]


def routes(kind):
    return [route for module in _modules() for route in module.ROUTES if isinstance(route, kind)]


def populate(team):
    return {name: value for module in _modules() for name, value in module.populate(team).items()}
