"""An officer's decision on a tied case that its affiliate declined."""

from django.db import models
from django.db.models import Q

from annie.audit.services import change
from annie.cases.models import Case, CrossReference, Exclusion
from annie.cases.selectors import relatives_of
from annie.cases.services import common, constraints
from annie.common.errors import Refused, Stale
from annie.referrals.models import Referral
from annie.referrals.selectors import declines_to_decide
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission


class Decision(models.TextChoices):
    ASK_AGAIN = "ask_again", "Keep the tie, and refer the case there again after its next round"
    ELSEWHERE = "elsewhere", "Remove the tie, and place the case elsewhere"


def decide_decline(*, actor: Actor, referral: Referral, decision: str, note: str) -> None:
    """Remove either the exclusion or the tie. The next round can then place the case."""
    with change(actor, Permission.EDIT_CASES, referral) as trail:
        referral = still_undecided(referral)
        if decision not in Decision.values:
            raise Refused("Choose what happens to the case.", field="decision")
        common.require_note(note, "Say what was agreed, and with whom.")
        case, affiliate = referral.case, referral.affiliate
        if decision == Decision.ELSEWHERE:
            _untie(actor, referral, note)
        elif case.exclusions.filter(affiliate=affiliate, cause=Exclusion.Cause.DECLINED).exists():
            constraints.lift_exclusion(actor=actor, case=case, affiliate=affiliate, note=note)
        else:
            why = f"This case is kept from {affiliate} for another reason too. See its page."
            raise Refused(why, field="decision")
        common.record_for_cases(
            trail, "referral.decided", [case], affiliate=affiliate.pk, decision=decision
        )


def still_undecided(referral: Referral) -> Referral:
    current = declines_to_decide().select_related("case", "affiliate").filter(pk=referral.pk)
    if found := current.first():
        return found
    raise Stale("This referral does not wait for a decision.")


def _untie(actor: Actor, referral: Referral, note: str) -> None:
    group = [referral.case, *relatives_of(referral.case)]
    waiting = [case for case in group if case.status == Case.Status.RECEIVED]
    for case in waiting:
        if case.tied_to_id == referral.affiliate_id:
            constraints.set_tie(actor=actor, case=case, affiliate=None, note=note)
    staying = [
        case
        for case in group
        if case.status in Case.SPENDS_CAPACITY and case.affiliate_id == referral.affiliate_id
    ]
    links = CrossReference.objects.select_related("case", "other").filter(
        Q(case__in=staying) & ~Q(other__in=staying) | Q(other__in=staying) & ~Q(case__in=staying)
    )
    # Two cases may each state the same link, and one removal takes both.
    for case, other in {frozenset((link.case, link.other)) for link in links}:
        constraints.remove_cross_reference(actor=actor, case=case, other=other, note=note)
