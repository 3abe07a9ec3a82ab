"""What every kind of file can do: be opened, mapped, read, and shown as a template."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from typing import Generic, Literal

from annie.files.layouts.cells import Cells
from annie.files.layouts.headers.by_values import is_also_a_value
from annie.files.layouts.headers.phrases import PHRASES
from annie.files.layouts.headers.recognition import Match, recognise
from annie.files.layouts.interface import Choice, Column, Reading, Record, Settings, Sourced
from annie.files.tables import Cell, Fault, Table, read_table, write_csv, write_xlsx
from annie.files.tables.faults import quoted
from annie.records.own_fields import Holder


class Layout(ABC, Generic[Record]):
    key: str
    title: str
    help: str
    fixed_columns: tuple[Column, ...]
    holders: tuple[Holder, ...] = ()  # The agency's own fields on these have columns too.
    # Each is a row of the template, and gives the cells that differ from the columns' examples.
    examples: Sequence[Mapping[str, Cell]] = ({},)

    def columns(
        self, settings: Settings | None = None, table: Table | None = None
    ) -> tuple[Column, ...]:
        """What a header can be mapped to. Some kinds add columns for the agency or the file."""
        return self.fixed_columns

    def headers(self) -> list[str]:
        """The usual ways to head this layout's columns, by which its header row is found."""
        titles = [title for each in self.fixed_columns for title in (each.title, *each.aliases)]
        keys = {each.key for each in self.fixed_columns}
        listed = (
            text.split(", ") for key, text in PHRASES.get(self.key, {}).items() if key in keys
        )
        titles += (phrase for each in listed for phrase in each if not phrase.endswith("?"))
        return [title for title in titles if not is_also_a_value(title)]

    def open(
        self,
        source: str | PathLike[str] | bytes,
        name: str = "",
        *,
        encoding: str | None = None,
        sheet: str | None = None,
        remembered: Iterable[str] = (),
    ) -> Table:
        """Read a table, looking for this layout's headers. Raises `BadFile`."""
        expect = [*self.headers(), *remembered]
        return read_table(source, name, expect=expect, encoding=encoding, sheet=sheet)

    def guess(
        self,
        table: Table,
        settings: Settings | None = None,
        remembered: Mapping[str, str] | None = None,
    ) -> dict[str, str]:
        """A column's key for each header that is recognised, guessed, or was mapped before."""
        matches = self.recognise(table, settings, remembered)
        return {header: match.key for header, match in matches.items()}

    def recognise(
        self,
        table: Table,
        settings: Settings | None = None,
        remembered: Mapping[str, str] | None = None,
    ) -> dict[str, Match]:
        """As `guess`, but saying which matches are only guesses, and why."""
        columns = self.columns(settings, table)
        return recognise(self.key, table, columns, settings or Settings(), remembered or {})

    def read(
        self,
        table: Table,
        mapping: Mapping[str, str] | None = None,
        settings: Settings | None = None,
        *,
        remembered: Mapping[str, str] | None = None,
    ) -> Reading[Record]:
        """Never raises for bad content. A header mapped to "" is left out on purpose."""
        settings = settings or Settings()
        matches = self.recognise(table, settings, remembered) if mapping is None else {}
        if mapping is None:
            mapping = {header: match.key for header, match in matches.items()}
        columns = self.columns(settings, table)
        keys = {column.key for column in columns}
        positions = {
            key: position
            for position, header in enumerate(table.header)
            if (key := mapping.get(header, "")) in keys
        }
        cells = Cells(table, positions, settings)
        cells.choices += _file_choices(table)
        cells.errors += _mapping_errors(table, mapping, columns)
        cells.warnings += _guess_warnings(table, matches, columns)
        usable = not cells.errors
        for header in table.header:
            if header not in mapping:
                self._unmapped(cells, header)
        entries = list(self._entries(cells)) if usable else []
        return Reading(
            file=table.name,
            entries=() if cells.questions else tuple(filter(cells.is_sound, entries)),
            columns=frozenset(positions),
            errors=_in_row_order(cells.errors),
            warnings=_in_row_order([*table.warnings, *cells.warnings, *cells.word_warnings()]),
            choices=tuple(cells.choices),
            questions=tuple(cells.questions),
            unknown_affiliates=cells.unknown_affiliates,
            words=tuple(cells.words.values()),
        )

    def template(
        self, kind: Literal["csv", "xlsx"] = "xlsx", settings: Settings | None = None
    ) -> bytes:
        """A file to fill in, with synthetic example rows."""
        columns = self.columns(settings)
        header = [column.title for column in columns]
        rows = [
            [example.get(column.key, column.example) for column in columns]
            for example in self.examples
        ]
        if kind == "csv":
            return write_csv(header, rows)
        as_text = [position for position, column in enumerate(columns) if column.key == "case"]
        return write_xlsx(header, rows, sheet=self.title, text_columns=as_text)

    @abstractmethod
    def _entries(self, cells: Cells) -> Iterable[Sourced[Record]]:
        """Yield the records. Those from a row that has an error are dropped afterwards."""

    def _unmapped(self, cells: Cells, header: str) -> None:
        cells.warnings.append(unknown_column(cells.table, header))


def unknown_column(table: Table, header: str) -> Fault:
    message = "Annie does not know this column, and left it out."
    return table.header_fault(header, message, "If Annie should read it, rename it or map it.")


def _guess_warnings(
    table: Table, matches: Mapping[str, Match], columns: Sequence[Column]
) -> list[Fault]:
    titles = {column.key: column.title for column in columns}
    return [
        table.header_fault(
            header,
            f"Annie guessed that this column is {quoted(titles[match.key])}: {match.doubt}.",
            "If that is wrong, delete the column or leave it out.",
        )
        for header, match in matches.items()
        if match.doubt
    ]


def _mapping_errors(
    table: Table, mapping: Mapping[str, str], columns: Sequence[Column]
) -> list[Fault]:
    used = Counter(mapping.get(header) for header in table.header)
    problems = []
    for column in columns:
        title = quoted(column.title)
        if column.required and not used[column.key]:
            remedy = "Add it, or say which of the file's columns holds it."
            problems.append((f"There is no column {title}.", remedy))
        elif used[column.key] > 1:
            problems.append((f"More than one column is mapped to {title}.", "Choose one."))
    if not table.rows:
        problems.append(("There are no rows below the header.", "Check that the export finished."))
    return [table.header_fault("", message, remedy) for message, remedy in problems]


def _file_choices(table: Table) -> list[Choice]:
    if table.sheet:
        reason = "one of several" if len(table.sheets) > 1 else "the only one"
        return [Choice("sheet", "", table.sheet, quoted(table.sheet), reason)]
    reason = "the file shows it" if table.encoding.startswith("utf") else "the file is not Unicode"
    return [Choice("encoding", "", table.encoding, table.encoding.upper(), reason)]


def _in_row_order(faults: Iterable[Fault]) -> tuple[Fault, ...]:
    return tuple(sorted(faults, key=lambda fault: fault.row or 0))
