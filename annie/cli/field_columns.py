"""The columns of an export that `--field` names: what kind each is, and each person's value."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from annie.files.layouts import Settings, Sourced
from annie.files.layouts.cell_values import single_spaced, split_list, yes_or_no
from annie.files.layouts.cells import Cells
from annie.files.tables import Table, is_missing, name_key
from annie.files.tables.faults import BadValue, quoted
from annie.files.tables.numbers import decimal_mark, parse_number
from annie.records.cases import CaseRecord
from estimation import FIELD_KINDS, Field
from estimation.fields import CHOICE, CHOICES, NUMBER, YES_NO

_CURRENCY = re.compile(r"^[$€£¥]\s*|\s*[$€£¥]$")
_CODE = re.compile(r"0\d+")
# With more different numbers than this, a word among them is a mistake and not a category.
_MOST_NUMBERED_CATEGORIES = 10
_LEAST_FAMILIES = 5


class FieldColumns:
    """Faults gather in `cells.errors`. Columns go by their headers."""

    def __init__(
        self, table: Table, entries: Iterable[Sourced[CaseRecord]], mapping: Mapping[str, str]
    ) -> None:
        positions = {header: position for position, header in enumerate(table.header)}
        self.cells = Cells(table, positions, Settings())
        seq_header = next((header for header, key in mapping.items() if key == "seq"), None)
        seqs = self.cells.counts(seq_header) if seq_header else None
        index_of = {row.number: index for index, row in enumerate(table.rows)}
        # Each case has the indexes of its members' rows, by their Seq.
        self.cases: dict[str, dict[int, list[int]]] = {}
        for entry in entries:
            members = self.cases[entry.record.number] = defaultdict(list)
            for order, index in enumerate(map(index_of.__getitem__, entry.rows), start=1):
                seq = seqs[index] if seqs else None
                members[order if seq is None else seq].append(index)

    def declare(self, header: str) -> Field:
        """Tell a column's kind from its values, and whether it describes whole cases."""
        kind = self._kind(header)
        spellings = Counter(
            option
            for text in self.cells.texts(header)
            if kind in (CHOICE, CHOICES) and not _is_gap(text)
            for option in _options(text, kind)
        )
        options = {option.casefold(): option for option, _ in reversed(spellings.most_common())}
        field = Field(name_key(header) or header, header, kind, options=options)
        found = self._by_member(header, field)
        families = [values for values in found.values() if len(values) > 1 and _given(values)]
        on_all = all(len(set(values.values())) == 1 for values in families)
        on_first = all(list(_given(values)) == [min(values)] for values in families)
        of_case = len(families) >= _LEAST_FAMILIES and (on_all or on_first)
        return replace(field, of_case=of_case)

    def values(self, header: str, field: Field) -> dict[tuple[str, int | None], Any]:
        """Values by case and Seq. Under a Seq of None is what a member without one takes."""
        values: dict[tuple[str, int | None], Any] = {}
        for case, members in self._by_member(header, field).items():
            given = _given(members)
            values |= {(case, seq): value for seq, value in given.items()}
            if field.of_case and given:
                values[case, None] = given[min(given)]
        return values

    def mismatch(self, header: str, field: Field) -> str:
        """Say so if a column plainly holds another kind than the scorer learned from."""
        kind = self._kind(header)
        texts = self._texts(header)
        if not texts or kind == field.kind:
            return ""
        if field.kind in (CHOICE, CHOICES):
            # A few rows may well show one choice each, or only codes that look like numbers.
            known = any(text.casefold() in field.options for text in texts)
            if kind == CHOICE or (known and kind != CHOICES):
                return ""
        elif any(_parses(field.kind, text) for text in texts):
            # The cells that do not fit are then named one by one.
            return ""
        return (
            f"The scorer learned from {quoted(field.label)} as {FIELD_KINDS[field.kind]}, but "
            f"here it holds {FIELD_KINDS[kind]}, such as {quoted(texts[0])}."
        )

    def _texts(self, header: str) -> list[str]:
        return [text for text in self.cells.distinct(header) if not _is_gap(text)]

    def _kind(self, header: str) -> str:
        texts = self._texts(header)
        if all(_parses(YES_NO, text) for text in texts):
            return YES_NO
        numbers = sum(_parses(NUMBER, text) for text in texts)
        mostly = numbers > max(_MOST_NUMBERED_CATEGORIES, len(texts) / 2)
        if (numbers == len(texts) or mostly) and not any(map(_CODE.fullmatch, texts)):
            return NUMBER
        column = self.cells.texts(header)
        in_rows = any(
            len({name_key(column[row]) for row in rows if not _is_gap(column[row])}) > 1
            for members in self.cases.values()
            for rows in members.values()
        )
        listed = any(len(_options(text, CHOICES)) > 1 for text in texts)
        return CHOICES if in_rows or listed else CHOICE

    def _by_member(self, header: str, field: Field) -> dict[str, dict[int, Any]]:
        cells = self.cells
        bare = (_CURRENCY.sub("", text) for text in cells.distinct(header))
        mark = decimal_mark(bare, cells.table.delimiter)
        column: list[Any] = cells.values(
            header, lambda text: _parse(text, field.kind, mark), missing=_is_gap
        )

        def agreed(rows: Sequence[int]) -> Any:
            given = [row for row in rows if column[row] is not None]
            if given and field.kind == CHOICES:
                return frozenset().union(*(column[row] for row in given))
            for row in given:
                if column[row] != column[given[0]]:
                    message = f"Row {cells.row_number(given[0])} says otherwise of this person."
                    cells.error(row, header, message, "Make them agree.")
            return column[given[0]] if given else None

        return {
            case: {seq: agreed(rows) for seq, rows in members.items()}
            for case, members in self.cases.items()
        }


def _given(members: Mapping[int, Any]) -> dict[int, Any]:
    return {seq: value for seq, value in members.items() if value is not None}


def _is_gap(text: str) -> bool:
    """A word such as "unknown" is a gap, but "none" is an answer."""
    try:
        return is_missing(text) or (
            len(text) > 1 and text.casefold() != "none" and yes_or_no(text) is None
        )
    except BadValue:
        return False


def _options(text: str, kind: str) -> list[str]:
    return split_list(text, commas=False) if kind == CHOICES else [single_spaced(text)]


def _parse(text: str, kind: str, mark: str) -> Any:
    if kind == YES_NO:
        return yes_or_no(text)
    if kind == NUMBER:
        return parse_number(_CURRENCY.sub("", text), mark)
    options = [option.casefold() for option in _options(text, kind)]
    return frozenset(options) if kind == CHOICES else options[0]


def _parses(kind: str, text: str) -> bool:
    try:
        _parse(text, kind, ".")
    except BadValue:
        return False
    return True
