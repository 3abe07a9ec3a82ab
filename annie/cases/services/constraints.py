"""What binds a case to an affiliate or to other cases, and what keeps it away.

These are facts about a family, so they are recorded even where they contradict its placement.
They move nobody: the case's page and its round then say what is wrong.
"""

from django.db.models import Q

from annie.affiliates.models import Affiliate
from annie.audit.services import change
from annie.cases.models import Case, CrossReference, Exclusion
from annie.cases.selectors import relatives_of
from annie.cases.services import common
from annie.cases.services.groups import regroup
from annie.common.errors import Refused, Stale
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission

STATED_CAUSES = (Exclusion.Cause.SAFETY, Exclusion.Cause.WISH, Exclusion.Cause.UNSTATED)
_BINDING_CAUSES = (*STATED_CAUSES, Exclusion.Cause.DECLINED)


def exclude_affiliate(
    *, actor: Actor, case: Case, affiliate: Affiliate, cause: str, note: str = ""
) -> None:
    with change(actor, Permission.EDIT_CASES, case, affiliate) as trail:
        case = common.reload_case(case)
        if cause not in STATED_CAUSES:
            raise Refused("Choose why the case is kept from there.", field="cause")
        if case.tied_to_id == affiliate.pk:
            raise Refused(
                f"This case is tied to {affiliate}. Remove the tie first.", field="affiliate"
            )
        if case.exclusions.filter(affiliate=affiliate, cause=cause).exists():
            raise Refused(f"This case is already kept from {affiliate}.", field="affiliate")
        Exclusion.objects.update_or_create(
            case=case, affiliate=affiliate, defaults={"cause": cause}
        )
        common.record_for_cases(trail, "case.excluded", [case], note=note, affiliate=affiliate.pk)


def lift_exclusion(*, actor: Actor, case: Case, affiliate: Affiliate, note: str) -> None:
    with change(actor, Permission.EDIT_CASES, case, affiliate) as trail:
        common.require_note(note, "Say why the case may go there now.")
        if not case.exclusions.filter(affiliate=affiliate, cause__in=_BINDING_CAUSES).delete()[0]:
            raise Stale(f"This case is not kept from {affiliate}.")
        common.record_for_cases(
            trail, "case.exclusion_lifted", [case], note=note, affiliate=affiliate.pk
        )


def set_tie(*, actor: Actor, case: Case, affiliate: Affiliate | None, note: str = "") -> None:
    """Tie the case to an affiliate, or make it free if `affiliate` is None."""
    with change(actor, Permission.EDIT_CASES, case, affiliate) as trail:
        case = common.reload_case(case)
        free = affiliate is None
        if (case.tied_to, case.free) == (affiliate, free):
            trail.nothing_changed()
            return
        if case.exclusions.filter(affiliate=affiliate, cause__in=_BINDING_CAUSES).exists():
            raise Refused(f"This case must be kept from {affiliate}.", field="affiliate")
        pool = case.pool if case.free == free else "Free" if free else "Tied"
        common.update_cases([case], tied_to=affiliate, free=free, pool=pool)
        common.record_for_cases(
            trail,
            "case.tied",
            [case],
            note=note,
            before={"affiliate": case.tied_to_id},
            affiliate=affiliate.pk if affiliate else None,
        )


def add_cross_reference(*, actor: Actor, case: Case, other: Case, note: str = "") -> None:
    with change(actor, Permission.EDIT_CASES, case, other) as trail:
        if case.pk == other.pk:
            raise Refused("Give the number of another case.", field="other")
        if CrossReference.objects.filter(_between(case, other)).exists():
            raise Refused(f"This case is already cross-referenced with {other}.", field="other")
        CrossReference.objects.create(
            case=common.reload_case(case), other=common.reload_case(other)
        )
        regroup([case.pk, other.pk])
        after, cases = {"other": other.pk}, [case.pk, other.pk]
        trail.record("case.cross_referenced", case, after=after, note=note, cases=cases)


def remove_cross_reference(*, actor: Actor, case: Case, other: Case, note: str = "") -> None:
    with change(actor, Permission.EDIT_CASES, case, other) as trail:
        if not CrossReference.objects.filter(_between(case, other)).delete()[0]:
            raise Stale(f"This case is not cross-referenced with {other}.")
        chain = [case, *relatives_of(common.reload_case(case))]
        regroup([each.pk for each in chain])
        after, cases = {"other": other.pk}, [case.pk, other.pk]
        trail.record("case.cross_reference_removed", case, after=after, note=note, cases=cases)


def _between(case: Case, other: Case) -> Q:
    return Q(case=case, other=other) | Q(case=other, other=case)
