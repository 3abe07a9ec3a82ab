"""Moving a placed case to another affiliate before it arrives."""

from collections.abc import Collection

from annie.accounts.selectors import members_who_can
from annie.accounts.services.notifications import notify
from annie.affiliates.models import Affiliate
from annie.audit.models import Mention
from annie.audit.services import Trail, change
from annie.cases.eligibility import EligibilityChecker
from annie.cases.models import NO_FLIGHT, Case
from annie.cases.selectors import relatives_of, year_to_spend
from annie.cases.services import common
from annie.common.batches import batches
from annie.common.errors import Refused, Stale
from annie.common.formatting import counted
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission


def moving_with(case: Case) -> list[Case]:
    """The case, and those cross-referenced with it that are placed at the same affiliate."""
    beside = [
        relative
        for relative in relatives_of(case)
        if relative.status == Case.Status.PLACED and relative.affiliate_id == case.affiliate_id
    ]
    return [case, *beside]


def transfer_case(
    *,
    actor: Actor,
    case: Case,
    to: Affiliate,
    reason: str = "",
    note: str = "",
    accepted: Collection[str] = (),
    revision: int | None = None,
) -> list[Case]:
    """Returns the cases moved. `accepted` are the messages of the obstacles a supervisor accepts.

    They are matched word for word, so an obstacle that has grown since must be accepted anew.
    `reason` is from the agency's list. A note alone will do, since older programs send no more.
    """
    with change(
        actor, Permission.APPROVE_ROUNDS if accepted else Permission.EDIT_CASES, case, to
    ) as trail:
        case = common.reload_case(case, revision)
        require_transferable(case)
        if to.pk == case.affiliate_id:
            raise Refused(f"Case {case} is already at {to}.", field="to")
        cases, year = moving_with(case), year_to_spend(case)
        obstacles = EligibilityChecker(cases, year).check(to.pk, cases).obstacles
        if blocking := [each.message for each in obstacles if each.absolute]:
            raise Refused(" ".join(blocking), field="to")
        if unaccepted := [each.message for each in obstacles if each.message not in accepted]:
            raise Refused(
                f"A supervisor must accept this: {' '.join(unaccepted)}", field="accepted"
            )
        common.require_listed_reason(actor, reason)
        common.require_note(reason or note, "Say why the case is transferred.")
        common.update_cases(cases, affiliate=to, fiscal_year=year, **NO_FLIGHT)
        common.record_for_cases(
            trail,
            "cases.transferred",
            cases,
            note=note,
            before={"affiliate": case.affiliate_id, "fiscal_year": case.fiscal_year},
            affiliate=to.pk,
            fiscal_year=year,
            accepted=sorted({each.kind for each in obstacles}),
            reason=reason,
        )
        if flying := [each for each in cases if each.travel.has_flight]:
            common.record_for_cases(trail, "cases.flight_set", flying, change="removed")
        _notify_supervisors(trail, f"transferred {counted(len(cases), 'case')}", case.pk)
        return cases


def report_arrivals_without_round(trail: Trail, waiting_ids: Collection[int]) -> None:
    """Tell supervisors of waiting cases that arrived after giving up a place.

    Such a case has changed affiliate with neither a round nor a transfer, so nobody reviewed it.
    """
    rebooked = Mention.objects.filter(entry__action="cases.waiting_again").select_related("entry")
    had_a_place = {
        mention.case_id
        for ids in batches(waiting_ids)
        for mention in rebooked.filter(case_id__in=ids)
        if mention.entry.after["why"] != "unplaced"
    }
    declined = Case.objects.exclude(declined_on=None).values_list("pk", flat=True)
    had_a_place |= set(declined) & set(waiting_ids) if waiting_ids else set()
    for case_id in sorted(had_a_place):
        did = "recorded that a case arrived without a round, after it gave up its place"
        _notify_supervisors(trail, did, case_id)


def _notify_supervisors(trail: Trail, did: str, case_id: int) -> None:
    # A notification can go by email, so it names neither the case nor where it is.
    notify(
        trail,
        members_who_can(Permission.APPROVE_ROUNDS),
        f"{trail.actor.user or 'Annie'} {did}.",
        agency_url("reports:case_record", case_id),
    )


def require_transferable(case: Case) -> None:
    if case.status != Case.Status.PLACED:
        raise Stale("Only a case that is placed and has not arrived can be transferred.")
