"""The steps by which a round, or a problem folder, writes to cases."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from annie.affiliates.models import Affiliate
from annie.audit.services import Trail, change
from annie.cases.models import Case, Exclusion
from annie.common.errors import Refused, Stale
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission


@dataclass(frozen=True)
class Outline:
    """A case known only by its figures, as a research partner's files give it."""

    number: str
    size: int
    scores: Mapping[Affiliate, float]
    needs: Mapping[str, int] = field(default_factory=dict)  # The keys are service keys.
    unsupported: Sequence[Affiliate] = ()
    allocated_on: date | None = None


def add_outlines(*, actor: Actor, outlines: Sequence[Outline]) -> list[Case]:
    named = {each for outline in outlines for each in (*outline.scores, *outline.unsupported)}
    with change(actor, Permission.EDIT_CASES, *named) as trail:
        numbers = [outline.number for outline in outlines]
        if known := Case.objects.filter(number__in=numbers).first():
            raise Refused(f"There is already a case {known.number}.")
        cases = Case.objects.bulk_create(
            Case(
                number=outline.number,
                size=outline.size,
                allocated_on=outline.allocated_on,
                supplied_needs=dict(outline.needs),
                supplied_scores={str(place.pk): value for place, value in outline.scores.items()},
            )
            for outline in outlines
        )
        Exclusion.objects.bulk_create(
            Exclusion(case=case, affiliate=affiliate, cause=Exclusion.Cause.UNSUPPORTED)
            for case, outline in zip(cases, outlines, strict=True)
            for affiliate in outline.unsupported
        )
        trail.record(
            "cases.outlined", actor.agency, after={"count": len(cases)}, cases=[c.pk for c in cases]
        )
        return cases


def spend_capacity(trail: Trail, placements: Mapping[int, int], fiscal_year: int) -> None:
    """Mark cases as placed, by case and affiliate id, inside the change that `trail` records."""
    by_affiliate = defaultdict(list)
    for case_id, affiliate_id in placements.items():
        by_affiliate[affiliate_id].append(case_id)
    for affiliate_id, case_ids in by_affiliate.items():
        placed = Case.objects.filter(pk__in=case_ids, status=Case.Status.RECEIVED).update(
            status=Case.Status.PLACED,
            affiliate_id=affiliate_id,
            fiscal_year=fiscal_year,
            declined_on=None,
        )
        if placed != len(case_ids):
            raise Stale("A case in this round no longer waits for a place.")
