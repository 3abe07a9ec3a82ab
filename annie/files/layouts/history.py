"""Past cases: the agency export, with where and when each arrived and how they fared."""

from collections.abc import Iterator
from dataclasses import replace

from annie.files.layouts.arrivals.cases import gather_cases
from annie.files.layouts.arrivals.layout import Arrivals
from annie.files.layouts.arrivals.outcome_columns import require_an_outcome
from annie.files.layouts.arrivals.parsing import ParsedColumns
from annie.files.layouts.cells import Cells
from annie.files.layouts.interface import Sourced
from annie.records.cases import CaseRecord

_FILLED_IN = {"affiliate": "Example Affiliate A", "arrived_on": "2024-03-20", "employed": "Y"}


class History(Arrivals):
    key = "history"
    title = "History"
    help = "Past cases for a scorer to learn from, with affiliate, arrival date and outcomes."
    fixed_columns = tuple(
        replace(column, required=True, example=_FILLED_IN[column.key])
        if column.key in _FILLED_IN
        else column
        for column in Arrivals.fixed_columns
    )

    def _entries(self, cells: Cells) -> Iterator[Sourced[CaseRecord]]:
        require_an_outcome(cells)
        remedy = "Correct it, or import the case among the arrivals instead."
        for index, entry in gather_cases(ParsedColumns(cells)):
            case = entry.record
            if cells.is_sound(entry) and not cells.questions:
                if not case.affiliate:
                    cells.error(index, "affiliate", "A past case needs its affiliate.", remedy)
                if not case.arrived_on:
                    cells.error(index, "arrived_on", "A past case needs its arrival date.", remedy)
                elif case.arrived_on > cells.settings.today:
                    cells.error(index, "arrived_on", "The arrival date is in the future.", remedy)
            yield entry


HISTORY = History()
