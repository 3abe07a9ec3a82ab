"""The agency that the running code acts for, and the manager that holds queries to it."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import TYPE_CHECKING, Any, TypeVar

from django.db import models
from django.utils import timezone

from annie.common.errors import ScopeError
from annie.tenancy.affiliate_scope import WithinAffiliateScope, in_affiliate_scope

if TYPE_CHECKING:
    from annie.tenancy.models import Agency, AgencyOwned

Row = TypeVar("Row", bound="AgencyOwned")

_current: ContextVar["Agency | None"] = ContextVar("agency", default=None)


@contextmanager
def agency_scope(agency: "Agency") -> Iterator[None]:
    token = _current.set(agency)
    try:
        with timezone.override(agency.time_zone):
            yield
    finally:
        _current.reset(token)


def current_agency() -> "Agency":
    agency = _current.get()
    if agency is None:
        raise ScopeError("An agency's rows can only be reached inside agency_scope().")
    return agency


class CurrentAgencyId(models.Expression):
    """Read when the SQL is compiled, so every kind of query fails outside a scope.

    It also lets forms and filters declare a queryset at import time and still see only the
    rows of the agency that is being served.
    """

    output_field: "models.BigIntegerField[int, int]" = models.BigIntegerField()

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, list[Any]]:
        return "%s", [current_agency().pk]


class ScopedQuerySet(models.QuerySet[Row]):
    def bulk_create(self, objs: Iterable[Row], *args: Any, **kwargs: Any) -> list[Row]:
        rows = list(objs)
        for row in rows:
            row.enforce_scope()
        return super().bulk_create(rows, *args, **kwargs)


class ScopedManager(models.Manager[Row]):
    queryset_class: type[ScopedQuerySet[Any]] = ScopedQuerySet

    def get_queryset(self) -> ScopedQuerySet[Row]:
        rows = _all_rows(self.queryset_class, self.model).using(self._db)
        hidden = self.model.HIDDEN_FROM_AFFILIATES
        return rows.defer(*hidden) if hidden and in_affiliate_scope() else rows


@cache
def _all_rows(queryset_class: type[ScopedQuerySet[Any]], model: Any) -> ScopedQuerySet[Any]:
    """Build a model's scoped queryset once, as copying a query costs far less than filtering."""
    return queryset_class(model).filter(WithinAffiliateScope(), agency_id=CurrentAgencyId())
