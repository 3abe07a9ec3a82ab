"""Erasing one member, or a whole case. Neither can be undone."""

from annie.audit.services import Trail, change
from annie.cases.models import Case, Member
from annie.cases.open_rounds import open_rounds
from annie.cases.services import common
from annie.common.errors import Stale
from annie.common.queries import get_or_not_found
from annie.placements.models import Round, Seat
from annie.placements.services.scoring import refresh_scores
from annie.privacy.erasing import copies, records
from annie.privacy.erasing.snapshots import blur_snapshots
from annie.privacy.erasing.texts import erase_texts
from annie.privacy.person_names import PersonNames
from annie.privacy.selectors import names_in
from annie.privacy.services.confirming import require_typed
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission


def erase_case(*, actor: Actor, case: Case, confirmation: str) -> None:
    """`confirmation` is the case's number. One that waits for a place is cancelled."""
    with change(actor, Permission.MANAGE_PRIVACY, case) as trail:
        case = common.reload_case(case)
        require_typed(confirmation, case.number)
        erase_cases(trail, [case])


def erase_member(*, actor: Actor, member: Member, confirmation: str) -> None:
    """`confirmation` is the case's number. The member still counts towards capacity."""
    with change(actor, Permission.MANAGE_PRIVACY, member) as trail:
        member = get_or_not_found(Member.objects, pk=member.pk)
        case = common.reload_case(member.case)
        if member.seq in case.erased_seqs:
            raise Stale("This member has already been erased.")
        require_typed(confirmation, case.number)
        names = names_in([case], member)
        records.blank_member(actor, case, member)
        seats = Seat.objects.filter(case=case, undecided=True)
        for round_ in Round.objects.filter(pk__in=seats.values("round")):
            refresh_scores(trail, round_)
        _erase_traces(trail, [case], names, entire_case=False)
        trail.record("member.erased", case, after={"seq": member.seq}, cases=[case.pk])


def erase_cases(trail: Trail, cases: list[Case], *, years: int | None = None) -> None:
    """Erase cases within a caller's change. `years` is given when retention is the cause."""
    open_rounds().withdraw(trail, {c.pk for c in cases if c.status == Case.Status.RECEIVED})
    names = names_in(cases)
    records.blank_cases(trail.actor, cases)
    _erase_traces(trail, cases, names, entire_case=True)
    common.record_for_cases(trail, "cases.erased", cases, years=years)


def _erase_traces(
    trail: Trail, cases: list[Case], names: PersonNames, *, entire_case: bool
) -> None:
    blur_snapshots(cases, entire_case=entire_case)
    copies.discard_uploads(trail)
    copies.discard_archives(trail)
    copies.cancel_backtests(trail)
    erase_texts(trail, cases, names, entire_case=entire_case)
    copies.request_scrub(trail.actor.agency)
