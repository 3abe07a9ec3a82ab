"""The columns of names and contact details, which are read only for an agency that keeps them."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from annie.files.layouts import cell_values
from annie.files.layouts.arrivals.joined_sheets import JoinedTable
from annie.files.layouts.arrivals.parsing import ParsedColumns
from annie.files.layouts.cells import Cells
from annie.files.layouts.headers.by_words import PhraseIndex
from annie.files.layouts.headers.phrases import CASE_PHRASES
from annie.files.layouts.interface import Column
from annie.files.tables import Table, is_missing
from annie.files.tables.faults import quoted
from annie.records.cases import CaseRecord
from annie.records.names import NAME_FIELDS, is_about_the_head, is_name_header
from annie.records.rules import principal

NAME_COLUMNS = tuple(
    Column(each.name, each.headers[0], each.headers[1:], help=each.file_help, example=each.example)
    for each in NAME_FIELDS
)
_INDEX = PhraseIndex(NAME_COLUMNS, CASE_PHRASES)
# These mean "no value" in other columns, but people are called Na and Nan.
_ALSO_NAMES = frozenset({"Na", "Nan", "Null"})


def name_headers(table: Table) -> list[str]:
    return [
        header for header in table.header if is_name_header(header) or _INDEX.candidates(header)
    ]


class Names:
    def __init__(self, parsed: ParsedColumns) -> None:
        """Parse the columns of names that the file has, and say so if any is left out."""
        self._parsed, cells = parsed, parsed.cells
        if not cells.settings.keeps_names:
            _note_left_out(cells)
        fields = [field for field in NAME_FIELDS if field.name in cells]
        for field in fields:
            parse = partial(_one_line, field.max_length)
            parsed.columns[field.name] = cells.values(field.name, parse, missing=_missing)
        self._keys = [field.name for field in fields]
        self._everyones = [key for key in self._keys if not _is_the_heads(cells, key)]

    def apply(self, case: CaseRecord, people: Mapping[int, list[int]]) -> CaseRecord:
        """Give each member their names. `people` has the indexes of each one's rows, by Seq."""
        if not self._keys:
            return case
        head, members = principal(case), []
        for member in case.members:
            keys = self._keys if member is head else self._everyones
            names = {key: self._parsed.agreed(key, people[member.seq], "person") for key in keys}
            members.append(replace(member, **names))
        return replace(case, members=tuple(members))


def _is_the_heads(cells: Cells, key: str) -> bool:
    table = cells.table
    of_case = isinstance(table, JoinedTable) and cells.positions[key] >= table.first_case_column
    return of_case or is_about_the_head(cells.header(key))


def _one_line(longest: int, text: str) -> str:
    return cell_values.at_most(longest, " ".join(text.split()))


def _missing(text: str) -> bool:
    return is_missing(text) and text not in _ALSO_NAMES


def _note_left_out(cells: Cells) -> None:
    used = {cells.table.header[position] for position in cells.positions.values()}
    if headers := [header for header in name_headers(cells.table) if header not in used]:
        message = f"Names and contact details are left out: {', '.join(map(quoted, headers))}."
        remedy = (
            "To keep them, an administrator switches on “Keep names and contact details” under "
            "Settings. Then import the file again."
        )
        cells.warnings.append(cells.table.header_fault(headers[0], message, remedy))
