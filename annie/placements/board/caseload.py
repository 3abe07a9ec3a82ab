"""A board's cases with their exclusions, scores and wishes."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace

from annie.affiliates.models import Service
from annie.cases.models import NO_FLIGHT, Case, Exclusion
from annie.cases.needs import NEED_FIELDS, fields_read_for
from annie.cases.wishes import wishes_of
from annie.placements.models import Round, Seat

# Reading cases is the largest cost of a request. A column named here is fetched case by case if
# anything does use it, which a test of the number of queries would show.
_NOT_ON_A_BOARD = (
    "status",
    "pool",
    "free",
    "travel_on",
    *NO_FLIGHT,
    "arrived_on",
    "affiliate",
    "fiscal_year",
)


@dataclass(frozen=True)
class Caseload:
    cases: dict[int, Case]
    exclusions: dict[int, dict[int, str]]  # the cause, by case and affiliate id
    scores: dict[int, dict[str, float]]  # only of the cases that have some
    member_scores: dict[int, dict[str, list[float]]]
    # The rank, by case and affiliate id. Only a round's own cases have them.
    wishes: dict[int, dict[int, int]] = field(default_factory=dict)


def build_caseload(
    cases: Iterable[Case], member_scores: Mapping[int, dict[str, list[float]]]
) -> Caseload:
    """Gather the cases' exclusions and scores. Supplied scores take precedence over a scorer's."""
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


def load_caseload(round_: Round, case_ids: Collection[int], services: list[Service]) -> Caseload:
    """A closed round has the scores and wishes on which it was decided."""
    unread = {*_NOT_ON_A_BOARD, "own_values", *NEED_FIELDS} - set(fields_read_for(services))
    cases = Case.objects.filter(pk__in=case_ids).defer(*unread).order_by("allocated_on", "pk")
    column = "member_scores" if round_.closing_room is None else "closing_scores"
    seats = Seat.objects.filter(round=round_, **{f"{column}__isnull": False})
    stored = {pk: scores for pk, scores in seats.values_list("case", column) if pk in case_ids}
    if round_.closing_room is None:
        return replace(build_caseload(cases, stored), wishes=wishes_of(case_ids))
    wished = Seat.objects.filter(round=round_, closing_wishes__isnull=False)
    wishes = {
        pk: {int(place): rank for place, rank in (ranks or {}).items()}
        for pk, ranks in wished.values_list("case", "closing_wishes")
    }
    return replace(build_caseload(cases, {}), scores=stored, wishes=wishes)
