"""Giving a case and its members their values of the agency's own fields."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from annie.files.layouts.arrivals.parsing import ParsedColumns
from annie.files.layouts.own_columns import read_own_columns
from annie.records.cases import CaseRecord
from annie.records.own_fields import FieldType, Holder


class OwnValues:
    def __init__(self, parsed: ParsedColumns) -> None:
        columns = read_own_columns(parsed.cells, Holder.MEMBER, Holder.CASE)
        parsed.columns.update({field.name: values for field, values in columns})
        self._parsed, self._fields = parsed, [field for field, _ in columns]

    def apply(
        self, case: CaseRecord, rows: list[int], people: Mapping[int, list[int]]
    ) -> CaseRecord:
        """A case's value may stand on any of its rows. `people` has each member's, by Seq."""
        if not self._fields:
            return case
        members = tuple(
            replace(each, own_values=self._values(Holder.MEMBER, people[each.seq]))
            for each in case.members
        )
        return replace(case, members=members, own_values=self._values(Holder.CASE, rows))

    def _values(self, holder: Holder, rows: list[int]) -> dict[str, Any]:
        values, whose = {}, "case" if holder == Holder.CASE else "person"
        for field in (each for each in self._fields if each.holder == holder):
            if field.type == FieldType.CHOICES:
                found = self._parsed.found(field.name, rows)
                value = sorted({key for keys in found for key in keys}) or None
            else:
                value = self._parsed.agreed(field.name, rows, whose)
            if value is not None:
                values[field.key] = value
        return values
