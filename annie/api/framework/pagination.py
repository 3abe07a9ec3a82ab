"""Every long list is paged by cursor, so rows that come or go meanwhile shift no others."""

from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers as s

from annie.api.framework.operations import Call
from annie.api.framework.serializers import Answer, Query
from annie.tenancy.links import site_address

USUAL_LIMIT, HIGHEST_LIMIT = 100, 1000


# A list's query extends this with filters. The `source` of each filter is its ORM look-up.
class Paging(Query):
    limit = s.IntegerField(min_value=1, max_value=HIGHEST_LIMIT, default=USUAL_LIMIT)
    order = s.ChoiceField(["oldest", "newest"], default="oldest", help_text="Which come first.")
    cursor = s.RegexField(r"^[0-9]{1,15}$", required=False, help_text="As `next` gives it.")


@cache
def page_of(serializer: type[Answer], *, counted: bool = True) -> type[Answer]:
    fields = {
        **({"count": s.IntegerField(help_text="On all pages together.")} if counted else {}),
        "next": s.CharField(allow_null=True, help_text="The next page's address, if there is one."),
        "results": serializer(many=True),
    }
    return type(f"{serializer.__name__}Page", (Answer,), fields)


def filters_of(call: Call) -> dict[str, Any]:
    return {name: value for name, value in call.query.items() if name not in Paging().fields}


def page(
    call: Call,
    rows: QuerySet[Any],
    present: Callable[[list[Any]], Iterable[Any]] = list,
    key: str = "pk",
) -> dict[str, Any]:
    limit, newest = call.query["limit"], call.query["order"] == "newest"
    rest = rows.order_by(f"-{key}" if newest else key)
    if cursor := call.query.get("cursor"):
        rest = rest.filter(**{f"{key}__{'lt' if newest else 'gt'}": int(cursor)})
    found, following = list(rest[: limit + 1]), None
    if len(found) > limit:
        query = call.request.query_params.copy()
        query["cursor"] = str(getattr(found[limit - 1], key))
        following = f"{site_address(call.request)}{call.request.path}?{query.urlencode()}"
    # The count is a callable, so that it is queried only for a page that shows it.
    return {"count": lambda: rows.count(), "next": following, "results": present(found[:limit])}
