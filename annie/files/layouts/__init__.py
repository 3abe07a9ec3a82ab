"""The kinds of file that Annie imports, behind one interface. No Django.

layout = ARRIVALS
table = layout.open(content, name)
mapping = layout.guess(table, settings)  # for the user to confirm
reading = layout.read(table, mapping, settings)
"""

from annie.files.layouts.affiliates import AFFILIATES, AffiliateRecord
from annie.files.layouts.arrivals.layout import ARRIVALS
from annie.files.layouts.arrivals.writing import EXPORT_HEADER, export_rows
from annie.files.layouts.capacities import CAPACITIES, CapacityRecord
from annie.files.layouts.history import HISTORY
from annie.files.layouts.interface import Choice, Column, Reading, Settings, Sourced
from annie.files.layouts.layout import Layout
from annie.files.layouts.macro import MACRO, MacroRecord
from annie.files.layouts.outcomes import OUTCOMES, OutcomeRecord
from annie.files.layouts.scores import SCORES, ScoreRecord
from annie.files.layouts.wishes import WISHES, WishRecord

__all__ = [
    "AFFILIATES",
    "ARRIVALS",
    "CAPACITIES",
    "EXPORT_HEADER",
    "HISTORY",
    "MACRO",
    "OUTCOMES",
    "SCORES",
    "WISHES",
    "AffiliateRecord",
    "CapacityRecord",
    "Choice",
    "Column",
    "Layout",
    "MacroRecord",
    "OutcomeRecord",
    "Reading",
    "ScoreRecord",
    "Settings",
    "Sourced",
    "WishRecord",
    "export_rows",
]
