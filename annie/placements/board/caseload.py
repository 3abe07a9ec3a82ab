"""A board's cases with their scores: most of the cost of loading it, and the same after a move.

Each process keeps the last few. Every change to a case raises its revision and every scoring is
counted, so a kept one is used only while it is still true.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field

from django.db import connection

import matching
from annie.cases.models import Case, Exclusion
from annie.cases.recent import Recent
from annie.placements.models import Round, Seat

_kept: Recent["Caseload"] = Recent(64)


@dataclass(frozen=True)
class Caseload:
    """Shared between threads, so nothing here is ever changed, other than by adding to `built`."""

    cases: dict[int, Case]
    exclusions: dict[int, dict[int, str]]  # the cause, by case and affiliate id
    scores: dict[int, dict[str, float]]  # only of the cases that have some
    member_scores: dict[int, dict[str, list[float]]]
    # The solver's view of these cases, by all else that it depends on.
    built: dict[Hashable, list[matching.Case]] = field(default_factory=dict, init=False)


def caseload_of(round_: Round, revisions: Mapping[int, int]) -> Caseload:
    closed = round_.closing_room is not None
    key = (round_.pk, round_.created_at, round_.scorings, closed, *sorted(revisions.items()))
    if kept := _kept.get(key):
        return kept
    caseload = _read(round_, list(revisions))
    # A transaction may yet roll back, and its revision numbers be used again for other changes.
    if not connection.in_atomic_block:
        _kept.keep(key, caseload)
    return caseload


def scored(cases: Iterable[Case], member_scores: Mapping[int, dict[str, list[float]]]) -> Caseload:
    """Supplied scores come before a scorer's."""
    by_id = {case.pk: case for case in cases}
    scores = {pk: c.supplied_scores for pk, c in by_id.items() if c.supplied_scores is not None}
    members = {pk: each for pk, each in member_scores.items() if pk not in scores}
    for pk, chances in members.items():
        scores[pk] = {place: float(sum(each)) for place, each in chances.items()}
    exclusions: dict[int, dict[int, str]] = defaultdict(dict)
    stated = Exclusion.objects.filter(case__in=by_id).values_list("case", "affiliate", "cause")
    for case_id, affiliate_id, cause in stated:
        exclusions[case_id][affiliate_id] = cause
    return Caseload(by_id, dict(exclusions), scores, members)


def _read(round_: Round, case_ids: list[int]) -> Caseload:
    cases = Case.objects.filter(pk__in=case_ids).order_by("allocated_on", "pk")
    column = "member_scores" if round_.closing_room is None else "closing_scores"
    seats = Seat.objects.filter(round=round_, case__in=case_ids).values_list("case", column)
    stored = {case_id: scores for case_id, scores in seats if scores is not None}
    if round_.closing_room is None:
        return scored(cases, stored)
    closed = scored(cases, {})
    return Caseload(closed.cases, closed.exclusions, stored, {})
