"""A board's cases with their exclusions and scores."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Mapping
from dataclasses import dataclass, field

import matching
from annie.cases.models import Case, Exclusion
from annie.placements.models import Round, Seat


@dataclass(frozen=True)
class Caseload:
    cases: dict[int, Case]
    exclusions: dict[int, dict[int, str]]  # the cause, by case and affiliate id
    scores: dict[int, dict[str, float]]  # only of the cases that have some
    member_scores: dict[int, dict[str, list[float]]]
    # The solver's view of these cases, which the boards before and after one act can share.
    built: dict[Hashable, list[matching.Case]] = field(default_factory=dict, init=False)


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


def load_caseload(round_: Round, case_ids: Collection[int]) -> Caseload:
    cases = Case.objects.filter(pk__in=case_ids).order_by("allocated_on", "pk")
    column = "member_scores" if round_.closing_room is None else "closing_scores"
    seats = Seat.objects.filter(round=round_, **{f"{column}__isnull": False})
    stored = {pk: scores for pk, scores in seats.values_list("case", column) if pk in case_ids}
    if round_.closing_room is None:
        return scored(cases, stored)
    closed = scored(cases, {})
    return Caseload(closed.cases, closed.exclusions, stored, {})
