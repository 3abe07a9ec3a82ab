from collections import defaultdict
from importlib import import_module

from django.urls import URLPattern, path

from annie.api.framework import docs_views
from annie.api.framework.endpoints import endpoint
from annie.api.framework.operations import OPERATIONS, Operation
from annie.api.path_objects import PATH_PARAMETERS

# The docs page lists the resources in this order.
_RESOURCES = (
    "agency",
    "administration",
    "affiliates",
    "supports",
    "capacity",
    "cases",
    "case_actions",
    "case_batches",
    "wishes",
    "outcome_kinds",
    "fields",
    "imports",
    "exports",
    "scorers",
    "rounds",
    "board",
    "trade_off",
    "review",
    "reasons",
    "referrals",
    "travel",
    "checklists",
    "family_progress",
    "proposals",
    "reports",
    "override_rates",
    "jobs",
    "trail",
    "privacy",
)


def _routes() -> list[URLPattern]:
    """Make a route for each path, named after the first operation on it."""
    modules = [import_module(f"annie.api.resources.{name}").__name__ for name in _RESOURCES]
    slugs = PATH_PARAMETERS.slugs
    by_route: dict[str, list[Operation]] = defaultdict(list)
    for each in sorted(OPERATIONS.values(), key=lambda o: modules.index(o.handler.__module__)):
        parts = {name: f"<{'slug' if name in slugs else 'int'}:{name}>" for name in each.parameters}
        by_route[each.path.format(**parts)].append(each)
    return [
        path(route, endpoint(found, PATH_PARAMETERS), name=found[0].name)
        for route, found in by_route.items()
    ]


app_name = "api"
urlpatterns = [
    path("docs/", docs_views.docs, name="docs"),
    path("schema/", docs_views.schema, name="schema"),
    *_routes(),
]
