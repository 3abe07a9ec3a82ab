"""Fetching rows in services and selectors, which know nothing of HTTP."""

from typing import Any, TypeVar

from django.db.models import Manager, Model, QuerySet

from annie.common.errors import NotFound

Row = TypeVar("Row", bound=Model)


def get_or_not_found(rows: Manager[Row] | QuerySet[Row], **lookup: Any) -> Row:
    if (row := rows.filter(**lookup).first()) is None:
        raise NotFound
    return row
