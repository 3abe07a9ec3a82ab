"""Families' ranked places, in any of three shapes.

A file may have a column for each choice, a column for each affiliate, or a row for each wish.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import chain, repeat
from typing import NamedTuple

from annie.files.layouts.affiliate_names import AffiliateNames
from annie.files.layouts.arrivals.columns import CASE
from annie.files.layouts.arrivals.parsing import case_numbers
from annie.files.layouts.cell_values import holds_words_only, number_headers, split_list
from annie.files.layouts.cells import Cells
from annie.files.layouts.headers.recognition import Match
from annie.files.layouts.interface import Column, Settings, Sourced
from annie.files.layouts.layout import Layout
from annie.files.layouts.ranks import CHOICE, choice_column, rank_in_header, rank_in_words
from annie.files.layouts.scores import AFFILIATE
from annie.files.tables import Fault, Table
from annie.files.tables.faults import BadValue, quoted
from annie.files.tables.numbers import parse_number
from annie.records.wishes import WISH_RANKS
from annie.vocabulary.spelling import plain

_TEMPLATE_CHOICES = 5
_OFFERED_CHOICES = 10  # A header can be mapped to any of these, and to any that the file names.
_NO_WISH = frozenset({"none", "any", "anywhere", "nopreference", "nowish", "nochoice"})
_PLACE = Column("affiliate", "Affiliate", ("Place", "Location", "Office", "City", "Town"))
_RANK = Column("rank", "Rank", ("Ranking", "Choice", "Preference", "Choice Number", "Order"))


@dataclass(frozen=True, slots=True)
class WishRecord:
    case: str
    ranks: Mapping[str, int]  # These are by the affiliates' names.


class _Given(NamedTuple):
    row: int  # This is an index in the table's rows.
    key: str
    place: str
    rank: int


class Wishes(Layout[WishRecord]):
    key = "wishes"
    title = "Wishes"
    help = "Optional. Where each family would like to live, in order."
    fixed_columns = (CASE, *map(choice_column, range(1, _TEMPLATE_CHOICES + 1)))
    examples = ({}, {"case": "EXAMPLE-002", f"{CHOICE}2": "", f"{CHOICE}3": ""})

    def columns(
        self, settings: Settings | None = None, table: Table | None = None
    ) -> tuple[Column, ...]:
        """Without a table these are the template's, which has only the first shape."""
        known = settings.affiliates if settings else None
        if table is None:
            names = ["Example Affiliate A", "Example Affiliate B"] if known is None else list(known)
            examples = zip(self.fixed_columns[1:], chain(names[:3], repeat("")), strict=False)
            return (CASE, *(replace(column, example=name) for column, name in examples))
        headers = {rank_in_header(header): header for header in reversed(table.header)}
        ranks = sorted({*range(1, _OFFERED_CHOICES + 1), *filter(None, headers)})
        if known is None:
            others = (h for h in number_headers(table, CASE) if not rank_in_header(h))
            known = {} if table.find(_RANK.title) is not None else dict.fromkeys(others, ())
        return (
            CASE,
            *(choice_column(rank, headers.get(rank, "")) for rank in ranks),
            _PLACE,
            _RANK,
            *(Column(AFFILIATE + name, name, tuple(others)) for name, others in known.items()),
        )

    def recognise(
        self,
        table: Table,
        settings: Settings | None = None,
        remembered: Mapping[str, str] | None = None,
    ) -> dict[str, Match]:
        """Beside another shape's columns, a column Affiliate says where a case was placed."""
        matches = super().recognise(table, settings, remembered)
        if not any(each.key.startswith((CHOICE, AFFILIATE)) for each in matches.values()):
            return matches
        return {h: each for h, each in matches.items() if each.key not in (_PLACE.key, _RANK.key)}

    def _entries(self, cells: Cells) -> Iterator[Sourced[WishRecord]]:
        if fault := _shape_fault(cells):
            cells.errors.append(fault)
            return
        rows_of_case = defaultdict(list)
        for row, case in enumerate(case_numbers(cells)):
            if case:
                rows_of_case[case].append(row)
        given = defaultdict(list)
        for each in chain(_by_choice(cells), _by_affiliate(cells), _by_row(cells)):
            given[each.row].append(each)
        for case, rows in rows_of_case.items():
            if _RANK.key in cells:
                ranks = _ranks(cells, [each for row in rows for each in given[row]])
            else:
                ranks = _agreed(cells, {row: _ranks(cells, given[row]) for row in rows})
            yield Sourced(WishRecord(case, ranks), tuple(map(cells.row_number, rows)))

    def _unmapped(self, cells: Cells, header: str) -> None:
        """Among columns for affiliates, one that is left out would silently lose wishes."""
        by_affiliate = any(key.startswith(AFFILIATE) for key in cells.positions)
        if by_affiliate and not holds_words_only(cells.table, header):
            why = AffiliateNames(cells).unknown(header)
            cells.errors.append(cells.table.header_fault(header, why.message, why.remedy))
        else:
            super()._unmapped(cells, header)


def _shape_fault(cells: Cells) -> Fault | None:
    place, rank = _PLACE.key in cells, _RANK.key in cells
    wide = any(key.startswith((CHOICE, AFFILIATE)) for key in cells.positions)
    if wide and (place or rank):
        message = "Affiliate and Rank are only for a file with a row for each wish."
        remedy = "Leave them out, or leave out the other columns of wishes."
    elif place != rank:
        message = "A file with a row for each wish needs both an Affiliate and a Rank."
        remedy = "Add the one that is missing. If each row has one wish, read it as First Choice."
    elif not (wide or rank):
        message = "No column holds wishes."
        remedy = "Head them First Choice, Second Choice and so on, or with your affiliates' names."
    else:
        return None
    return cells.table.header_fault("", message, remedy)


def _by_choice(cells: Cells) -> Iterator[_Given]:
    names = AffiliateNames(cells)

    def places(text: str) -> list[str]:
        if names.knows(text):
            return [names.resolve(text)]
        listed = [] if plain(text) in _NO_WISH else split_list(text, commas=False)
        # A comma separates places only if every part is one, since a name may hold a comma.
        if len(listed) == 1 and all(map(names.knows, parts := split_list(text, commas=True))):
            listed = parts
        return list(map(names.resolve, listed))

    for key in (key for key in cells.positions if key.startswith(CHOICE)):
        rank = int(key.removeprefix(CHOICE))
        for row, listed in enumerate(cells.values(key, places)):
            yield from (_Given(row, key, place, rank) for place in listed or ())


def _by_affiliate(cells: Cells) -> Iterator[_Given]:
    for key in (key for key in cells.positions if key.startswith(AFFILIATE)):
        for row, rank in enumerate(_rank_column(cells, key)):
            if rank:
                yield _Given(row, key, key.removeprefix(AFFILIATE), rank)


def _by_row(cells: Cells) -> Iterator[_Given]:
    if _RANK.key in cells:
        places = AffiliateNames(cells).column(_PLACE.key, needed=True)
        ranks = _rank_column(cells, _RANK.key, needed=True)
        for row, (place, rank) in enumerate(zip(places, ranks, strict=True)):
            if place and rank:
                yield _Given(row, _PLACE.key, place, rank)


def _rank_column(cells: Cells, key: str, *, needed: bool = False) -> list[int | None]:
    mark = cells.decimal_mark([key])
    refusal = f"A rank is a whole number from 1 to {WISH_RANKS[-1]}."
    remedy = "Write 1 for a first choice, 2 for a second, and nothing for a place not asked for."

    def rank(text: str) -> int:
        try:
            number = rank_in_words(text) or int(parse_number(text, mark, whole=True))
        except BadValue:
            raise BadValue(refusal, remedy) from None
        if number not in WISH_RANKS:
            raise BadValue(refusal, remedy)
        return number

    return cells.values(key, rank, needed=needed)


def _ranks(cells: Cells, given: list[_Given]) -> dict[str, int]:
    """Families often name their one place as every choice, so a repeat is no error."""
    ranks: dict[str, int] = {}
    for each in sorted(given, key=lambda each: each.rank):
        if (best := ranks.setdefault(each.place, each.rank)) != each.rank:
            message = f"{quoted(each.place)} is also this case's choice {best}, which is kept."
            cells.warn(each.row, each.key, message)
    return ranks


def _agreed(cells: Cells, by_row: Mapping[int, dict[str, int]]) -> dict[str, int]:
    """A case may have a row for each person, with its wishes on one of them or on all."""
    filled = [row for row, ranks in by_row.items() if ranks]
    for row in filled[1:]:
        if by_row[row] != by_row[filled[0]] and not cells.has_error(row):
            message = f"Row {cells.row_number(filled[0])} gives this case other wishes."
            cells.error(row, CASE.key, message, "Keep only the right ones.")
    return by_row[filled[0]] if filled else {}


WISHES = Wishes()
