"""Cases to place, in the layout of the agency export."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from os import PathLike

from annie.files.layouts.arrivals.cases import gather_cases
from annie.files.layouts.arrivals.columns import EXPORT_COLUMNS, FAMILY_COLUMNS, OCCASIONAL_COLUMNS
from annie.files.layouts.arrivals.host_languages import host_language_columns
from annie.files.layouts.arrivals.joined_sheets import whole_table, without_form_marks
from annie.files.layouts.arrivals.names import NAME_COLUMNS, name_headers
from annie.files.layouts.arrivals.outcome_columns import with_outcome_columns
from annie.files.layouts.arrivals.parsing import ParsedColumns
from annie.files.layouts.cells import Cells
from annie.files.layouts.headers.recognition import Match
from annie.files.layouts.interface import Column, Settings, Sourced
from annie.files.layouts.layout import Layout
from annie.files.layouts.own_columns import own_columns
from annie.files.tables import Cell, Table
from annie.records.cases import CaseRecord
from annie.records.own_fields import Holder
from annie.vocabulary.languages import ENGLISH

EXAMPLE_ROWS: Sequence[Mapping[str, Cell]] = (
    {"condition": "Asthma", "treatment_urgency": "Ongoing"},
    {"language": "French", "native": "N", "speak": "Some"},
    {
        "seq": "2",
        "relationship": "DA",
        "birth_date": "2015-09-30",
        "education": "Primary",
        "employed": "",
    },
    {"case": "EXAMPLE-002", "sex": "M", "nationality": "Syria", "language": "Arabic"},
)


class Arrivals(Layout[CaseRecord]):
    key = "arrivals"
    title = "Arrivals"
    help = "New cases to place, or news of those you have. A row for each person or each family."
    examples = EXAMPLE_ROWS
    holders = (Holder.MEMBER, Holder.CASE)
    fixed_columns = (*EXPORT_COLUMNS, *OCCASIONAL_COLUMNS, *FAMILY_COLUMNS)

    def open(
        self,
        source: str | PathLike[str] | bytes,
        name: str = "",
        *,
        encoding: str | None = None,
        sheet: str | None = None,
        remembered: Iterable[str] = (),
    ) -> Table:
        """Join a sheet of people to a sheet of cases, unless one sheet is asked for."""
        read = partial(super().open, source, name, encoding=encoding, remembered=list(remembered))
        table = read(sheet=sheet)
        if sheet:
            return without_form_marks(table)
        return whole_table(table, lambda other: read(sheet=other), self.guess)

    def columns(
        self, settings: Settings | None = None, table: Table | None = None
    ) -> tuple[Column, ...]:
        hosts = (settings or Settings()).host_languages
        columns = list(with_outcome_columns(super().columns(settings, table), settings))
        at = [column.key for column in columns].index("english")
        # A file's English column is always read, but only a host language is asked for.
        english = [columns[at]] if table is not None or ENGLISH in hosts else []
        columns[at : at + 1] = [*english, *host_language_columns(hosts)]
        names = NAME_COLUMNS if settings and settings.keeps_names else ()
        others = (*self.fixed_columns, *columns, *NAME_COLUMNS)
        return (*columns, *names, *own_columns(settings, self.holders, others))

    def recognise(
        self,
        table: Table,
        settings: Settings | None = None,
        remembered: Mapping[str, str] | None = None,
    ) -> dict[str, Match]:
        matches = super().recognise(table, settings, remembered)
        if settings and settings.keeps_names:
            return matches
        # Leaving names out is then Annie's own guess, so it is not remembered as the user's wish.
        return dict.fromkeys(name_headers(table), Match("")) | matches

    def _entries(self, cells: Cells) -> Iterator[Sourced[CaseRecord]]:
        return (entry for _, entry in gather_cases(ParsedColumns(cells)))


ARRIVALS = Arrivals()
