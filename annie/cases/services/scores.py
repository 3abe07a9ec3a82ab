"""Scores that come from outside Annie, such as a research partner's."""

from collections.abc import Mapping

from annie.affiliates.models import Affiliate
from annie.audit.services import change
from annie.cases.models import Case
from annie.common.errors import NotFound, Refused
from annie.common.queries import get_all_or_not_found
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission

HIGHEST_SCORE = 1_000_000  # as in a problem folder


def supply_scores(*, actor: Actor, scores: Mapping[int, Mapping[int, float] | None]) -> list[int]:
    """Replace cases' supplied scores, by case and affiliate id. Returns the changed cases' ids.

    A case cannot go to an affiliate that its scores leave out. None hands it back to the scorer.
    """
    with change(actor, Permission.EDIT_CASES) as trail:
        affiliates = set(Affiliate.objects.values_list("pk", flat=True))
        changed = []
        for case in get_all_or_not_found(Case.objects, scores).values():
            given = _stored_form(case, scores[case.pk], affiliates)
            if given != case.supplied_scores and not case.erased_at:
                case.supplied_scores = given
                changed.append(case)
        if not changed:
            trail.nothing_changed()
            return []
        Case.objects.bulk_create(
            changed,
            update_conflicts=True,
            unique_fields=["id"],
            update_fields=["supplied_scores"],
        )
        changed_ids = [case.pk for case in changed]
        subject = changed[0] if len(changed) == 1 else actor.agency
        trail.record("intake.scored", subject, after={"count": len(changed)}, cases=changed_ids)
        return changed_ids


def _stored_form(
    case: Case, scores: Mapping[int, float] | None, affiliates: set[int]
) -> dict[str, float] | None:
    if scores is None:
        return None
    if not affiliates.issuperset(scores):
        raise NotFound
    if not all(0 <= score <= HIGHEST_SCORE for score in scores.values()):
        message = f"Case {case}: a score is a number from 0 to {HIGHEST_SCORE:,}."
        raise Refused(message, field="scores")
    return {str(pk): score for pk, score in scores.items()}
