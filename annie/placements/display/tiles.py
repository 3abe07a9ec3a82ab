"""A board's cases as the page shows them. Tiles compare by value, so only changed ones are sent."""

from collections import defaultdict
from typing import NamedTuple

from django.utils.html import format_html

import matching
from annie.cases.models import Case
from annie.cases.names import member_names
from annie.placements.board.board import Board
from annie.placements.board.problem import as_pk
from annie.records.names import folded_words
from annie.tenancy.scope import current_agency
from annie.vocabulary.countries import country_name

_TILE_BREACHES = {
    matching.BreachKind.UNSUPPORTED,
    matching.BreachKind.EXCLUDED,
    matching.BreachKind.UNSCORED,
    matching.BreachKind.TIE,
    matching.BreachKind.CROSS_REFERENCE,
}


class Flag(NamedTuple):
    icon: str
    label: str


class Tile(NamedTuple):
    id: int
    order: int
    number: str
    names: tuple[str, ...]  # The principal applicant's is first.
    size: int
    at: int | None
    place: str
    score: float | None
    wished: bool  # whether the family has wishes
    rank: int | None  # of this place among them
    locked: bool
    overridden: bool
    recommended: str  # "" before there is a recommendation
    moved_from: str  # by the last re-optimisation
    about: str  # language and nationality
    urgent: bool
    flags: tuple[Flag, ...]
    group: int | None
    tie: int | None
    faults: str
    unplaced: matching.Unplaced | None

    @property
    def name(self) -> str:
        return self.names[0] if self.names else ""

    @property
    def search_text(self) -> str:
        names = " ".join(self.names)
        return " ".join(filter(None, [self.about, names, *folded_words(names)]))

    @property
    def data_attributes(self) -> str:
        """The attributes that the page's scripts read."""
        return format_html(
            'data-case="{}" data-at="{}" data-order="{}" data-text="{} {}" '
            'data-group="{}" data-tie="{}"',
            *(self.id, self.at or "", self.order, self.number, self.search_text),
            *(self.group or "", self.tie or ""),
        )

    @property
    def css_classes(self) -> str:
        """CSS classes, which the page's filters also use."""
        classes = {
            "locked": self.locked,
            "overridden": self.overridden,
            "broken": self.faults,
            "urgent": self.urgent,
            "wished": self.wished,
            "shifted": self.moved_from,
            "linked": self.group or self.tie,
            "explained": self.unplaced,
        }
        return " ".join(name for name, present in classes.items() if present)


def tiles_of(board: Board) -> dict[int, Tile]:
    faults = defaultdict(list)
    for breach in board.report.breaches:
        if breach.kind in _TILE_BREACHES:
            for case_id in breach.case_ids:
                faults[case_id].append(breach.message)
    moved = board.run.summary["moved"] if board.run else {}

    tiles, large = {}, current_agency().large_family_size
    cases, scores, positions = board.facts.cases, board.facts.scores, board.positions
    names = member_names(positions) if board.personal else {}
    for order, entry in enumerate(board.problem.cases):
        pk = int(entry.id)
        case, position = cases[pk], positions[pk]
        tie = as_pk(entry.tied_to)
        shifted = entry.id in moved and not position.is_override
        tiles[pk] = Tile(
            id=pk,
            order=order,
            number=case.number,
            names=tuple(names.get(pk, ())),
            size=case.size,
            at=position.affiliate,
            place=board.place_name(position.affiliate),
            score=scores.get(pk, {}).get(str(position.affiliate)),
            wished=pk in board.shown_wishes,
            rank=board.rank(pk, position.affiliate),
            locked=position.locked,
            overridden=position.is_override,
            recommended=board.place_name(position.recommended) if position.advised else "",
            moved_from=board.place_name(as_pk(moved[entry.id])) if shifted else "",
            about=_about(case) if board.personal else "",
            urgent=case.urgent and board.personal,
            flags=_flags(board, case, tie, large),
            group=case.group,
            tie=tie,
            faults=" ".join(faults.get(entry.id, ())),
            unplaced=board.unplaced.get(entry.id),
        )
    return tiles


def _about(case: Case) -> str:
    country = case.nationality and country_name(case.nationality)
    return " · ".join(filter(None, [case.language, country]))


def _flags(board: Board, case: Case, tie: int | None, large: int) -> tuple[Flag, ...]:
    flags = []
    if board.personal:
        if case.urgent:
            flags.append(Flag("zap", "Urgent"))
        if case.medical_needs:
            flags.append(Flag("heart-pulse", f"Medical: {', '.join(case.medical_needs)}"))
        if case.single_parent:
            flags.append(Flag("baby", "Single parent"))
        if case.size >= large:
            flags.append(Flag("users", "Large family"))
        if supports := board.facts.supports:
            values = board.facts.field_values[case.pk]
            if needs := [label for each in supports for label in each.needs_of(values)]:
                flags.append(Flag("hand-helping", f"Needs {', '.join(needs)}"))
    if tie:
        flags.append(Flag("map-pin", f"Tied to {board.place_name(tie)}"))
    group = board.problem.group(str(case.pk)) if case.group else ()
    if others := [each.name for each in group if each.id != str(case.pk)]:
        flags.append(Flag("link", f"Moves with case {', '.join(others)}"))
    return tuple(flags)
