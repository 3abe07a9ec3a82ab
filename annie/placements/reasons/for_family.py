"""What a family is told of the decision about its place.

The words depend only on the family's own place and on affiliates that could have taken it. They
name no other affiliate and never say why one could not. An affiliate that the family must be kept
from therefore reads exactly as one that was full, or that does not exist.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime
from enum import StrEnum

from django.utils import timezone

from annie.affiliates.models import Affiliate
from annie.cases.models import Case
from annie.common.errors import Refused
from annie.placements.board.state import Position
from annie.placements.models import Round, Seat
from annie.placements.reasons.recommendation import Recommendation, recommendation_of
from annie.placements.transfers import transfers_of
from annie.tenancy.scope import current_agency
from matching import ReasonKind
from matching.wording import choice


class ChosenBy(StrEnum):
    RECOMMENDATION = "recommendation"
    PERSON = "person"
    OUTSIDE = "outside"  # The case came to Annie with its place.


USUAL_CONTACT = "Speak or write to your caseworker, or to the person who gave you this page."

_HOW = {
    ChosenBy.RECOMMENDATION: (
        "A computer program called Annie helped us. It looked at all the families who were "
        "waiting, and suggested this place for you. A person on our staff made the final "
        "decision."
    ),
    ChosenBy.PERSON: (
        "A computer program called Annie helped us to see which places could take your family. "
        "A person on our staff chose this place."
    ),
    ChosenBy.OUTSIDE: (
        "We keep our records in a computer program called Annie. That program did not choose or "
        "suggest this place."
    ),
}
_ASK_US = "You can ask us to tell you the reasons."
_LINKED = "Our records link your family to this place, for example through relatives or friends."
_HAD_ROOM = "This place could take your family, and had room for you."
_TOGETHER = "We tried to do as well as we could for all the waiting families together."
_FOR = {
    ReasonKind.SAVES_PLACES: "We kept room in some other places for families who come later.",
    ReasonKind.NEEDS_ARRIVALS: "This place needed to welcome more families this year.",
    ReasonKind.LEAST_FILL: "This place had to receive a certain number of people.",
    ReasonKind.AVERAGE_SIZE: "This place needed families of your size.",
}
# Whether any other place was left must not show, so these are all worded alike.
_NONE_BETTER = (
    ReasonKind.BEST_SCORE,
    ReasonKind.ONLY_PLACE,
    ReasonKind.ONLY_ROOM,
    ReasonKind.EQUAL_SCORES,
)


@dataclass(frozen=True)
class FamilyPage:
    affiliate: Affiliate
    chosen_by: ChosenBy
    decided_on: date | None
    reasons: tuple[str, ...]

    @property
    def how(self) -> str:
        return _HOW[self.chosen_by]

    @property
    def contact(self) -> str:
        return current_agency().objection_contact or USUAL_CONTACT


def has_place(case: Case) -> bool:
    return case.status in Case.SPENDS_CAPACITY and bool(case.affiliate_id) and not case.erased_at


def family_page(case: Case) -> FamilyPage:
    if not (has_place(case) and (place := case.affiliate)):
        raise Refused(f"Case {case} has no approved place, so there is no decision to explain.")
    seats = Seat.objects.filter(case=case, round__state=Round.State.APPROVED)
    seat = seats.exclude(affiliate=None).select_related("round").order_by("pk").last()
    moves = [each for each in transfers_of(case) if each.round_id == (seat and seat.round_id)]
    if moves and not moves[-1].on_arrival and moves[-1].to == place:
        return FamilyPage(place, ChosenBy.PERSON, _day(moves[-1].at), (_ASK_US,))
    if moves or seat is None or seat.affiliate_id != place.pk:
        return FamilyPage(place, ChosenBy.OUTSIDE, None, (_ASK_US,))

    day = _day(seat.round.decided_at)
    if Position(seat.affiliate_id, seat.locked, seat.advised, seat.recommended_id).is_override:
        return FamilyPage(place, ChosenBy.PERSON, day, (_ASK_US,))
    found = recommendation_of(seat.round, case, place.pk)
    wishes, chance_of = seat.closing_wishes or {}, seat.round.outcome.chance_of
    reasons = _reasons(found, wishes, chance_of) if found else (_ASK_US,)
    return FamilyPage(place, ChosenBy.RECOMMENDATION, day, reasons)


def _reasons(found: Recommendation, wishes: Mapping[str, int], chance_of: str) -> tuple[str, ...]:
    """`wishes` are those at approval. One that was corrected after the run is not mentioned."""
    problem, reason = found.problem, found.reason
    kind, here = reason.kind, reason.affiliate_id
    if kind in (ReasonKind.TIE, ReasonKind.CROSS_REFERENCE):
        return (_LINKED,)
    ranks = dict(problem.wishes.get(reason.case_id, {}).items() & wishes.items())
    reasons = []
    if rank := ranks.get(here):
        reasons.append(f"You asked for this place. It was your {choice(rank)}.")
    reasons.append(_HAD_ROOM)

    # What holds for cross-referenced cases together need not hold for this one alone.
    alone = len(problem.group(reason.case_id)) == 1
    estimate = "This is an estimate, not a promise."
    if kind in _FOR and alone:
        reasons.append(_FOR[kind])
    elif kind in _NONE_BETTER and alone and problem.case(reason.case_id).score(here):
        reasons.append(
            f"Of the places that could take you, none gave your family a better chance of "
            f"{chance_of}. {estimate}"
        )
    elif kind is ReasonKind.SCORE_OVER_WISH and alone and reason.alternative_id in ranks:
        reasons.append(
            f"We weighed your wishes against your chance of {chance_of}, which we expected to be "
            f"better here. {estimate}"
        )
    elif not rank:
        reasons.append(_TOGETHER)
    return tuple(reasons)


def _day(moment: datetime | None) -> date | None:
    return moment and timezone.localdate(moment)
