"""Rows that are part of a case, such as its members. Writing one raises the case's revision."""

from collections.abc import Iterable
from typing import Any, ClassVar, Self

from django.apps import apps
from django.db.models import Q

from annie.common.batches import batches
from annie.tenancy.models import AgencyOwned
from annie.tenancy.scope import Row, ScopedManager, ScopedQuerySet


class CasePartQuerySet(ScopedQuerySet[Row]):
    def update(self, **values: Any) -> int:
        self._revise_cases()
        return super().update(**values)

    def delete(self) -> tuple[int, dict[str, int]]:
        self._revise_cases()
        return super().delete()

    def bulk_create(self, objs: Iterable[Row], *args: Any, **kwargs: Any) -> list[Row]:
        rows: list[Any] = super().bulk_create(objs, *args, **kwargs)
        _revise(self.model, (pk for row in rows for pk in row.case_ids))
        return rows

    def _revise_cases(self) -> None:
        model: Any = self.model
        _revise(model, (pk for row in self.values_list(*model.CASE_FIELDS) for pk in row))


class CasePartManager(ScopedManager[Row]):
    queryset_class = CasePartQuerySet


class CasePart(AgencyOwned):
    CASE_FIELDS: ClassVar[tuple[str, ...]] = ("case_id",)
    # If this is true, a write also raises the revision of every case in the same group.
    BINDS_RELATIVES: ClassVar[bool] = False

    objects: ClassVar[CasePartManager[Self]] = CasePartManager()

    class Meta(AgencyOwned.Meta):
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        super().save(*args, **kwargs)
        _revise(type(self), self.case_ids)

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        _revise(type(self), self.case_ids)
        return super().delete(*args, **kwargs)

    @property
    def case_ids(self) -> list[int]:
        return [getattr(self, name) for name in self.CASE_FIELDS]


def _revise(part: Any, case_ids: Iterable[int]) -> None:
    cases = apps.get_model("cases", "Case").objects
    for ids in batches(case_ids):
        chosen = Q(pk__in=ids)
        if part.BINDS_RELATIVES:
            chosen |= Q(group__in=set(cases.filter(chosen).values_list("group", flat=True)))
        cases.filter(chosen).update()
