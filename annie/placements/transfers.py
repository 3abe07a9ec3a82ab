"""Changes of affiliate that no round decided, read from the trail.

The trail is their only record. Transfers made under any release are therefore found, and a
transfer's note is hidden, exported and erased as any other note is.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime

from django.db.models import QuerySet

from annie.affiliates.models import Affiliate
from annie.audit.models import Entry, Mention
from annie.cases.models import Case
from annie.common.batches import batches
from annie.placements.models import Round, Seat
from annie.tenancy.models import User

NO_REASON = "No listed reason"
_APPROVED, _TRANSFERRED, _ARRIVED = "round.approved", "cases.transferred", "intake.arrived"
_GAVE_UP_PLACE = "cases.waiting_again"


@dataclass(frozen=True)
class Transfer:
    """One move of one case. Cross-referenced cases that move together have one each."""

    entry: Entry
    case: Case
    round_id: int | None  # the last round that placed it, if any did
    origin: Affiliate
    to: Affiliate
    author: User | None
    score_change: float | None  # by that round's scores

    @property
    def at(self) -> datetime:
        return self.entry.at

    @property
    def reason(self) -> str:
        return str(self.entry.after.get("reason", ""))

    @property
    def shown_reason(self) -> str:
        return self.reason or NO_REASON

    @property
    def note(self) -> str:
        """Free text, which is only for those who may read cases."""
        return self.entry.note.text if hasattr(self.entry, "note") else ""

    @property
    def on_arrival(self) -> bool:
        """The case had given up its place, and an import or an edit said where it arrived."""
        return self.entry.action == _ARRIVED

    @property
    def with_relatives(self) -> bool:
        return not self.on_arrival and self.entry.after["count"] > 1


def transfers_in(round_: Round) -> list[Transfer]:
    """The transfers of this round's cases, oldest first, until another round placed them."""
    if round_.state != Round.State.APPROVED:
        return []
    seated = Seat.objects.filter(round=round_).values("case")
    found = _transfers(Mention.objects.filter(case_id__in=seated))
    return [each for each in found if each.round_id == round_.pk]


def transfers_of(case: Case) -> list[Transfer]:
    return _transfers(Mention.objects.filter(case_id=case.pk))


def all_transfers() -> list[Transfer]:
    return _transfers(Mention.objects.all())


def places_now(round_: Round) -> dict[int, str]:
    """Where each case of an approved round is today. One that has no place is left out."""
    if round_.state != Round.State.APPROVED:
        return {}
    seats = Seat.objects.filter(round=round_, case__status__in=Case.SPENDS_CAPACITY)
    return dict(seats.values_list("case", "case__affiliate__name"))


def _transfers(among: QuerySet[Mention]) -> list[Transfer]:
    # A place changes only by a transfer, or after the case has given it up.
    moved = among.filter(entry__action__in=(_TRANSFERRED, _GAVE_UP_PLACE))
    case_ids = set(moved.values_list("case_id", flat=True))
    found = [each for ids in batches(case_ids) for each in _follow(ids)]
    return sorted(found, key=lambda each: (each.entry.number, each.case.pk))


def _follow(case_ids: Iterable[int]) -> Iterator[Transfer]:
    """Follow each case from place to place, in the trail's order."""
    cases = Case.objects.in_bulk(case_ids)
    mentions = Mention.objects.filter(case_id__in=cases)
    moves = mentions.filter(entry__action__in=(_TRANSFERRED, _ARRIVED))
    entries = Entry.objects.filter(pk__in=moves.values("entry")).select_related("note").in_bulk()
    users = User.objects.in_bulk({each.actor_id for each in entries.values() if each.actor_id})
    affiliates = Affiliate.objects.in_bulk()
    placed = Seat.objects.filter(case__in=cases, affiliate__isnull=False).defer("member_scores")
    seats = {(seat.round_id, seat.case_id): seat for seat in placed}

    last_seat: dict[int, Seat] = {}
    place: dict[int, int | None] = {}
    steps = mentions.filter(entry__action__in=(_APPROVED, _TRANSFERRED, _ARRIVED))
    for case_id, entry_id, action, object_id in steps.order_by("entry__number").values_list(
        "case_id", "entry", "entry__action", "entry__object_id"
    ):
        if action == _APPROVED:
            if seat := seats.get((object_id, case_id)):
                last_seat[case_id], place[case_id] = seat, seat.affiliate_id
            continue
        entry, case, seat = entries[entry_id], cases[case_id], last_seat.get(case_id)
        origin = entry.before.get("affiliate", place.get(case_id))
        place[case_id] = to = entry.after["affiliate"]
        if origin not in (None, to):
            yield Transfer(
                entry=entry,
                case=case,
                round_id=seat.round_id if seat else None,
                origin=affiliates[origin],
                to=affiliates[to],
                author=users.get(entry.actor_id),
                score_change=_score_change(case, seat, origin, to),
            )


def _score_change(case: Case, seat: Seat | None, origin: int, to: int) -> float | None:
    # Erasure makes all of a case's scores equal, which would wrongly show as no change.
    if seat is None or case.erased_at or case.erased_members:
        return None
    before, after = ((seat.closing_scores or {}).get(str(pk)) for pk in (origin, to))
    return None if before is None or after is None else after - before
