"""Proposing the type and the choices of a new field from the cells of a column."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence

from annie.files.layouts.cell_values import single_spaced, split_list, yes_or_no
from annie.files.layouts.own_columns import says_not_known
from annie.files.tables import is_missing
from annie.files.tables.faults import BadValue
from annie.files.tables.numbers import parse_number
from annie.records.own_fields import LONGEST_LABEL, MOST_CHOICES, FieldType, folded
from annie.vocabulary.spelling import plain

# As a number, a code or a phone number would lose some of its characters.
_CODE = re.compile(r"0\d|\+|\d{13}")
_MOST = 0.9  # If this share of the cells are of a type, the rest are taken for slips.
_FEW_CHOICES, _FEW_WORDS = 12, 4


def proposed_type(cells: Sequence[str]) -> FieldType:
    filled = Counter(cell for cell in cells if not is_missing(cell))
    known = Counter({cell: count for cell, count in filled.items() if not says_not_known(cell)})
    if not known:
        return FieldType.TEXT
    numbers = _share(known, parse_number)
    # A count that is mostly 0 or 1 is still a count.
    answers = _share(known, yes_or_no)
    if answers == 1 or (answers >= _MOST and numbers < _MOST):
        return FieldType.YES_NO
    if numbers >= _MOST and not any(map(_CODE.match, known)):
        return FieldType.NUMBER
    whole, items = _labels(filled), _labels(_items(filled))
    listed = any(len(split_list(cell, commas=False)) > 1 for cell in filled)
    several = listed or len(items) < len(whole)
    labels = items if several else whole
    if len(labels) > MOST_CHOICES or any(len(label) > LONGEST_LABEL for label in labels):
        return FieldType.TEXT
    few = len(labels) <= _FEW_CHOICES and all(len(each.split()) <= _FEW_WORDS for each in labels)
    if few or len(labels) <= filled.total() / 2:
        return FieldType.CHOICES if several else FieldType.CHOICE
    return FieldType.TEXT


def proposed_choices(cells: Sequence[str], type: FieldType) -> list[str]:
    """Return the labels in alphabetical order. One more than a field can have is the most."""
    filled = Counter(cell for cell in cells if not is_missing(cell))
    labels = _labels(_items(filled) if type == FieldType.CHOICES else filled)
    return sorted(labels, key=plain)[: MOST_CHOICES + 1]


def _share(cells: Counter[str], parse: Callable[[str], object]) -> float:
    read = 0
    for cell, count in cells.items():
        try:
            parse(cell)
        except BadValue:
            continue
        read += count
    return read / cells.total()


def _items(cells: Counter[str]) -> Counter[str]:
    # Where semicolons or bars separate the items, a comma is part of one.
    commas = not any(";" in cell or "|" in cell for cell in cells)
    items: Counter[str] = Counter()
    for cell, count in cells.items():
        items.update(dict.fromkeys(split_list(cell, commas=commas), count))
    return items


def _labels(cells: Counter[str]) -> list[str]:
    """Spellings that differ only in case are one label, in the commonest spelling."""
    spellings: Iterable[str] = (cell for cell, _ in reversed(cells.most_common()))
    return list({folded(cell): single_spaced(cell) for cell in spellings if folded(cell)}.values())
