"""A report's table, stated once for the page and for its export."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from django.db import models
from django.http import Http404, HttpResponse

from annie.common.formatting import percent, signed
from annie.imports.downloads import export_table
from annie.reports.display.charts import Pair, pairs
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission


def signed_percent(share: float) -> str:
    return f"{signed(100 * share, 1)}%"


_FORMATS: dict[str, Callable[[Any], str]] = {
    "text": str,
    "count": "{:,.0f}".format,
    "tenths": "{:,.1f}".format,
    "hundredths": "{:,.2f}".format,
    "share": lambda share: percent(share, 1),
    "change": signed,
    "gain": signed_percent,
}


@dataclass(frozen=True)
class Column:
    heading: str
    kind: str = "count"
    warning: str = ""  # The page marks this text wherever a cell has it.

    @property
    def numeric(self) -> bool:
        return self.kind != "text"

    @property
    def in_percent(self) -> bool:
        return self.kind in ("share", "gain")

    def formatted(self, value: Any) -> str:
        return "–" if value is None else _FORMATS[self.kind](value)

    def exported(self, value: Any) -> Any:
        if value is None or not self.numeric:
            return value
        return round(100 * value, 2) if self.in_percent else round(value, 4)


@dataclass(frozen=True)
class Table:
    key: str
    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Any]]
    # The position of a column to draw in each row, or of two to draw against each other.
    drawn: tuple[int, ...] = ()

    @property
    def drawn_headings(self) -> list[str]:
        return [self.columns[i].heading for i in self.drawn]

    def without_empty_columns(self) -> "Table":
        filled = [i for i in range(len(self.columns)) if any(r[i] is not None for r in self.rows)]
        rows = [[row[i] for i in filled] for row in self.rows]
        return Table(self.key, self.title, [self.columns[i] for i in filled], rows)

    @property
    def header(self) -> list[str]:
        """The headings for an export, where percentages have their unit in the heading."""
        return [column.heading + " (%)" * column.in_percent for column in self.columns]

    @property
    def exported_rows(self) -> list[list[Any]]:
        return [
            [column.exported(value) for column, value in zip(self.columns, row, strict=True)]
            for row in self.rows
        ]

    @property
    def lines(self) -> list[tuple[list[tuple[Column, str]], Pair | None]]:
        marks: Sequence[Pair | None] = [None] * len(self.rows)
        if self.drawn:
            marks = pairs([(row[self.drawn[0]], row[self.drawn[-1]]) for row in self.rows])
        return [
            ([(c, c.formatted(value)) for c, value in zip(self.columns, row, strict=True)], mark)
            for row, mark in zip(self.rows, marks, strict=True)
        ]


def export(
    *,
    actor: Actor,
    subject: models.Model,
    tables: Iterable[Table],
    key: str,
    about: str,
    format: str,
) -> HttpResponse:
    table = next((each for each in tables if each.key == key), None)
    if table is None:
        raise Http404
    return export_table(
        actor=actor,
        permission=Permission.VIEW_REPORTS,
        subject=subject,
        name=f"the table “{table.title}” ({about}{', synthetic' * actor.agency.synthetic})",
        format=format,
        header=table.header,
        rows=table.exported_rows,
    )
