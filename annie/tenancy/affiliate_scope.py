"""The second scope, inside an agency: what an affiliate's staff may read and change.

Inside it, a query raises if it names a table whose model has no `affiliate_filter`, or selects a
column in `HIDDEN_FROM_AFFILIATES`. Every other table that it names, joined ones included, is held
to that filter.
"""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from django.apps import apps
from django.core.exceptions import EmptyResultSet, FullResultSet
from django.db import models

from annie.common.errors import ScopeError


@dataclass(frozen=True)
class AffiliateScope:
    user_id: int
    affiliate_ids: frozenset[int]


_current: ContextVar[AffiliateScope | None] = ContextVar("affiliate_scope", default=None)


@contextmanager
def affiliate_scope(scope: AffiliateScope | None) -> Iterator[None]:
    """None stands for the agency's own people, whose queries are not narrowed."""
    token = _current.set(scope)
    try:
        yield
    finally:
        _current.reset(token)


def whole_agency() -> AbstractContextManager[None]:
    """Leave the affiliate scope for a step of a service. Never show what is read inside it."""
    return affiliate_scope(None)


def in_affiliate_scope() -> bool:
    return _current.get() is not None


class WithinAffiliateScope(models.Expression):
    """A condition on every scoped query. It is read when the SQL is compiled, as the agency is."""

    output_field: "models.BooleanField[bool, bool]" = models.BooleanField()

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, list[Any]]:
        scope = _current.get()
        if scope is None:
            raise FullResultSet
        _refuse_hidden_columns(compiler)
        conditions: list[str] = []
        parameters: list[Any] = []
        for alias, table in compiler.query.alias_map.items():
            model = _agency_owned_models().get(table.table_name)
            if model is None or not compiler.query.alias_refcount[alias]:
                continue
            key, _ = compiler.compile(model._meta.pk.get_col(alias))
            visible, values = _visible_ids(model, scope)
            # With IN, SQLite may walk through every visible row for each row of an outer query.
            found = f"EXISTS (SELECT 1 FROM ({visible}) visible WHERE visible.row_id = {key})"
            # The key is null where an outer join found no row.
            conditions.append(f"({key} IS NULL OR {found})")
            parameters += values
        return " AND ".join(conditions), parameters


@lru_cache(maxsize=4096)
def _visible_ids(model: Any, scope: AffiliateScope) -> tuple[str, tuple[Any, ...]]:
    """Only SQL is kept, never rows. Compiling it again took a fifth of a page's time."""
    condition = model.affiliate_filter(scope)
    if condition is None:
        raise ScopeError(f"An affiliate's staff cannot reach {model._meta.label}.")
    rows = model.unscoped.filter(condition).order_by().values(row_id=models.F("pk"))
    try:
        sql, parameters = rows.query.sql_with_params()
    except EmptyResultSet:
        return "SELECT 0 AS row_id WHERE 1 = 0", ()
    return sql, tuple(parameters)


def _refuse_hidden_columns(compiler: Any) -> None:
    parts = [selected for selected, *_ in compiler.select or ()]
    while parts:
        part = parts.pop()
        field = getattr(part, "target", None)
        if field and field.name in getattr(field.model, "HIDDEN_FROM_AFFILIATES", ()):
            raise ScopeError(f"An affiliate's staff cannot read {field}.")
        if hasattr(part, "get_source_expressions"):
            parts += part.get_source_expressions()


@cache
def _agency_owned_models() -> dict[str, Any]:
    owned = (model for model in apps.get_models() if hasattr(model, "affiliate_filter"))
    return {model._meta.db_table: model for model in owned}
