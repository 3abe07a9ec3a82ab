"""An affiliate's yes or no, given by its staff or recorded for it by an officer."""

from typing import Any

from django.utils import timezone

from annie.accounts.services.agencies import start_using_referrals
from annie.audit.services import Trail, change
from annie.cases.models import NO_FLIGHT, Case, Exclusion
from annie.cases.open_rounds import open_rounds
from annie.cases.selectors import relatives_of
from annie.cases.services import common
from annie.cases.services.transferring import moving_with
from annie.common.errors import Refused, Stale
from annie.referrals.models import Referral
from annie.referrals.selectors import declines_to_decide
from annie.referrals.services.notifying import notify_affiliates, notify_officers
from annie.tenancy.actor import Actor
from annie.tenancy.affiliate_scope import whole_agency
from annie.tenancy.roles import Permission


def accept_referral(*, actor: Actor, referral: Referral) -> None:
    """Accepting twice changes nothing, so a second tap or a retried request is harmless."""
    with change(actor, Permission.ANSWER_REFERRALS, referral) as trail:
        referral = still_standing(referral)
        if referral.state == Referral.State.ACCEPTED:
            trail.nothing_changed()
            return
        _save_answer(trail, referral, Referral.State.ACCEPTED)
        common.record_for_cases(trail, "referral.accepted", [referral.case], **_ids(referral))


def decline_referral(*, actor: Actor, referral: Referral, reason: str, note: str = "") -> None:
    """Free the places, keep the case from there, and send it back with its relatives.

    An acceptance can be turned into a decline until the family arrives.
    """
    with change(actor, Permission.ANSWER_REFERRALS, referral) as trail:
        referral = still_standing(referral)
        if referral.case.status != Case.Status.PLACED:
            raise Stale("This family has arrived, so its referral can no longer be declined.")
        if reason not in Referral.Reason.values:
            raise Refused("Choose why the referral is declined.", field="reason")
        _save_answer(trail, referral, Referral.State.DECLINED, reason=reason, note=note.strip())
        # The reason may tell of a medical need, so it goes in the note, which auditors cannot read.
        why = f"{Referral.Reason(reason).label}. {note.strip()}"
        common.record_for_cases(
            trail, "referral.declined", [referral.case], note=why, **_ids(referral)
        )
        with whole_agency():
            _return_to_waiting(trail, referral)
            tied = declines_to_decide().filter(pk=referral.pk).exists()
        what = "your decision" if tied else "a new round"
        notify_officers(trail, f"A declined referral waits for {what}.")
        if not actor.is_affiliate_staff:
            text = "A change to your referrals waits for you."
            notify_affiliates(trail, [referral.affiliate_id], text)


def still_standing(referral: Referral) -> Referral:
    current = Referral.objects.get(pk=referral.pk)
    if current.state not in Referral.STANDING:
        raise Stale(f"This referral has been {current.state}, so it needs no answer.")
    return current


def _save_answer(trail: Trail, referral: Referral, state: str, **more: str) -> None:
    start_using_referrals(trail)
    Referral.objects.filter(pk=referral.pk).update(
        state=state,
        answered_at=timezone.now(),
        recorded_by_agency=not trail.actor.is_affiliate_staff,
        **more,
    )


def _ids(referral: Referral) -> dict[str, Any]:
    return {"referral": referral.pk, "affiliate": referral.affiliate_id}


def _return_to_waiting(trail: Trail, referral: Referral) -> None:
    case = Case.objects.get(pk=referral.case_id)
    # An exclusion for the family's safety or wish outranks this one, and stays.
    here = {"case": case, "affiliate_id": referral.affiliate_id}
    Exclusion.objects.filter(**here, cause=Exclusion.Cause.UNSUPPORTED).delete()
    Exclusion.objects.get_or_create(**here, defaults={"cause": Exclusion.Cause.DECLINED})

    # A relative on a board leaves it, or that round could settle them apart.
    waiting = [each for each in relatives_of(case) if each.status == Case.Status.RECEIVED]
    open_rounds().withdraw(trail, {each.pk for each in waiting})
    placed = moving_with(case)
    common.update_cases(
        [*placed, *waiting],
        status=Case.Status.RECEIVED,
        affiliate=None,
        fiscal_year=None,
        travel_on=None,
        declined_on=timezone.localdate(),
        **NO_FLIGHT,
    )
    common.record_for_cases(
        trail,
        "cases.returned",
        [*placed, *waiting],
        before={"affiliate": case.affiliate_id, "fiscal_year": case.fiscal_year},
        people_freed=sum(each.size for each in placed),
    )
