"""The kinds of file that Annie imports, behind one interface. No Django.

layout = LAYOUTS["arrivals"]
table = layout.open(content, name)
mapping = layout.guess(table, settings)  # for the user to confirm
reading = layout.read(table, mapping, settings)
"""

from typing import Any

from annie.transfers.layouts.affiliates import AFFILIATES, AffiliateRecord
from annie.transfers.layouts.arrivals import ARRIVALS
from annie.transfers.layouts.capacities import CAPACITIES, CapacityRecord
from annie.transfers.layouts.export_rows import EXPORT_HEADER, export_rows
from annie.transfers.layouts.history import HISTORY
from annie.transfers.layouts.interface import Choice, Column, Question, Reading, Settings, Sourced
from annie.transfers.layouts.layout import Layout
from annie.transfers.layouts.macro import MACRO, MacroRecord
from annie.transfers.layouts.outcomes import OUTCOMES, OutcomeRecord
from annie.transfers.layouts.scores import SCORES, ScoreRecord

LAYOUTS: dict[str, Layout[Any]] = {
    layout.key: layout
    for layout in (ARRIVALS, HISTORY, OUTCOMES, AFFILIATES, CAPACITIES, SCORES, MACRO)
}

__all__ = [
    "AFFILIATES",
    "ARRIVALS",
    "CAPACITIES",
    "EXPORT_HEADER",
    "HISTORY",
    "LAYOUTS",
    "MACRO",
    "OUTCOMES",
    "SCORES",
    "AffiliateRecord",
    "CapacityRecord",
    "Choice",
    "Column",
    "Layout",
    "MacroRecord",
    "OutcomeRecord",
    "Question",
    "Reading",
    "ScoreRecord",
    "Settings",
    "Sourced",
    "export_rows",
]
