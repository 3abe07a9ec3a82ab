"""Cases to place, in the layout of the agency export."""

from collections.abc import Iterator, Mapping, Sequence

from annie.files.layouts.arrivals.cases import gather_cases
from annie.files.layouts.arrivals.columns import EXPORT_COLUMNS
from annie.files.layouts.arrivals.parsing import ParsedColumns
from annie.files.layouts.cells import Cells
from annie.files.layouts.interface import Sourced
from annie.files.layouts.layout import Layout
from annie.files.tables import Cell
from annie.records.cases import CaseRecord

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
    help = "New cases to place, or news of those you have. One or more rows for each person."
    examples = EXAMPLE_ROWS
    fixed_columns = EXPORT_COLUMNS

    def _entries(self, cells: Cells) -> Iterator[Sourced[CaseRecord]]:
        return (entry for _, entry in gather_cases(ParsedColumns(cells)))


ARRIVALS = Arrivals()
