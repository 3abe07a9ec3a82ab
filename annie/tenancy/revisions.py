"""Revision numbers that rise with every write, so that no service has to remember them.

A revision tells a stale edit, an outdated score or an outdated solve. Only a difference means
anything: one change may write several times, and so raise it by more than one.
"""

from collections.abc import Iterable
from typing import Any, ClassVar, Self

from django.db.models import F

from annie.common.batches import batches
from annie.tenancy.models import AgencyOwned
from annie.tenancy.scope import Row, ScopedManager, ScopedQuerySet


class RevisedQuerySet(ScopedQuerySet[Row]):
    def update(self, **values: Any) -> int:
        """With no values it only raises the revisions. `bulk_update` comes through here too."""
        return super().update(**{**values, "revision": F("revision") + 1})

    def bulk_create(self, objs: Iterable[Row], *args: Any, **kwargs: Any) -> list[Row]:
        rows = super().bulk_create(objs, *args, **kwargs)
        if kwargs.get("update_conflicts"):
            for ids in batches(row.pk for row in rows):
                self.filter(pk__in=ids).update()
        return rows


class RevisedManager(ScopedManager[Row]):
    queryset_class = RevisedQuerySet


class Revised(AgencyOwned):
    """A base for models with a `revision` field, which every save and update raises."""

    revision: Any
    objects: ClassVar[RevisedManager[Self]] = RevisedManager()

    class Meta(AgencyOwned.Meta):
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        if self.pk:
            # The revision is read from the database, since this instance may be older than its row.
            stored: Any = type(self).objects.filter(pk=self.pk)
            self.revision = (stored.values_list("revision", flat=True).first() or 0) + 1
            if kwargs.get("update_fields"):
                kwargs["update_fields"] = [*kwargs["update_fields"], "revision"]
        super().save(*args, **kwargs)
