"""Finding a case that is stored as 412 when a workbook shows that number as SY-000412.

Release 0.1 ignored number formats, so the same workbook would otherwise add the family again.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from annie.cases.lookup import find_cases
from annie.files.tables import Table

_KEYS = ("case", "cross_references")
_MATCHED = "Annie took this for the stored case whose number is the same without its format."
_IF_ANOTHER = "If it is another family, type its number into the cell as text."
_UNSURE = (
    "A stored case has this number without its format, and the file shows the number in "
    "several ways, so this is read as a new case."
)
_IF_THE_SAME = "If it is the same family, type the stored number into the cell as text."


def with_stored_numbers(table: Table, mapping: Mapping[str, str]) -> Table:
    """Put the stored number in each such cell, and warn of it."""
    behind = dict(table.formatted_numbers)
    positions = [at for at, header in enumerate(table.header) if mapping.get(header) in _KEYS]
    written = {row.cells[at] for row in table.rows for at in positions} if behind else set()
    bare = {shown: behind[shown] for shown in written & behind.keys()}
    found = find_cases({*bare, *bare.values()}) if bare else {}
    bare = {shown: n for shown, n in bare.items() if n in found and shown not in found}
    if not bare:
        return table
    ways = Counter(behind.get(shown, shown) for shown in written)
    rows, warnings = [], []
    for row in table.rows:
        cells = list(row.cells)
        for at in positions:
            if (number := bare.get(cells[at])) is None:
                continue
            if ways[number] == 1:
                cells[at] = number
                warnings.append(table.fault(row, at, _MATCHED, _IF_ANOTHER))
            else:
                warnings.append(table.fault(row, at, _UNSURE, _IF_THE_SAME))
        rows.append(row._replace(cells=tuple(cells)))
    return replace(table, rows=rows, warnings=(*table.warnings, *warnings))
