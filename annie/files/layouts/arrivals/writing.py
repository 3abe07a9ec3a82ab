"""Writing cases in the layout of the agency export, so that they import again unchanged."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import zip_longest

from annie.files.layouts.arrivals.codes import FREE_POOLS, TIED_POOLS
from annie.files.layouts.arrivals.columns import EXPORT_COLUMNS, OCCASIONAL_COLUMNS
from annie.files.layouts.arrivals.outcome_columns import answer_cells
from annie.files.layouts.cell_values import join_list
from annie.files.layouts.interface import Column
from annie.files.layouts.own_columns import own_cells
from annie.files.layouts.word_lists import condition_items, language_items
from annie.files.tables import Cell
from annie.records.cases import CASE_DETAILS, CaseRecord, Condition, Language
from annie.records.member_fields import MEMBER_FIELDS
from annie.records.names import NAME_KEYS
from annie.records.own_fields import OwnField

EXPORT_HEADER = tuple(column.title for column in EXPORT_COLUMNS)
_MEMBER_KEYS = ("seq", *(field.name for field in MEMBER_FIELDS), *NAME_KEYS)


def occasional_columns(cases: Iterable[CaseRecord]) -> list[Column]:
    """Return the columns beyond the agency export's that these cases have values for."""
    members = [member for case in cases for member in case.members]
    return [
        column
        for column in OCCASIONAL_COLUMNS
        if any(getattr(member, column.key) not in (None, "") for member in members)
    ]


def export_rows(
    cases: Iterable[CaseRecord], more: Sequence[Column] = (), own_fields: Sequence[OwnField] = ()
) -> Iterator[list[Cell]]:
    """Yield the rows below `EXPORT_HEADER` and `more`. Countries and dates are unambiguous."""
    columns = (*EXPORT_COLUMNS, *more)
    for case in cases:
        of_case = _case_cells(case) | own_cells(own_fields, case.own_values)
        for member in case.members:
            of_member = of_case | {key: getattr(member, key) for key in _MEMBER_KEYS}
            of_member |= own_cells(own_fields, member.own_values)
            of_member |= answer_cells(member)
            details = list(zip_longest(member.languages, member.conditions)) or [(None, None)]
            for language, condition in details:
                row = of_member | _detail_cells(language, condition)
                yield [row.get(column.key) for column in columns]


def _case_cells(case: CaseRecord) -> dict[str, Cell]:
    pools = FREE_POOLS if case.free else TIED_POOLS
    return {
        **{name: getattr(case, name) for name in CASE_DETAILS},
        "case": case.number,
        "pool": case.pool if case.pool in pools else next(iter(pools)),
        "affiliate": case.affiliate,
        "cross_references": join_list(case.cross_references),
        "excluded_affiliates": join_list(case.excluded_affiliates),
    }


def _detail_cells(language: Language | None, condition: Condition | None) -> dict[str, Cell]:
    cells: dict[str, Cell] = {}
    if language:
        cells |= {"language": _one_item(language.name, language_items), "native": language.native}
        cells |= {"read": language.read, "speak": language.speak, "write": language.write}
    if condition:
        cells |= {"condition": _one_item(condition.name, condition_items)}
        cells |= {"treatment_urgency": condition.treatment_urgency}
    return cells


@lru_cache(maxsize=4096)
def _one_item(name: str, split: Callable[[str], list[str]]) -> str:
    """Quote a name that would otherwise be read back as a list."""
    return name if split(name) == [name] else '"' + name.replace('"', '""') + '"'
