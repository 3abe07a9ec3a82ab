"""Recording an intake on the trail. Cases to which the same thing happened share one entry."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from annie.audit.services import Trail
from annie.cases.models import Case
from annie.cases.services.intake.case_plan import CasePlan
from annie.records.outcomes import answers_of
from annie.records.own_fields import PREFIX
from annie.tenancy.models import Agency

Event = tuple[str, tuple[tuple[str, Any], ...]]  # This is an action and its facts.

_ORDER = ("added", "changed", "resized", "cross_referenced", "arrived", "outcomes")
_RECORDED_SEPARATELY = ("arrived_on", "cross_references")


def record_entries(
    trail: Trail, plans: Iterable[CasePlan], ids: Mapping[str, int], linked: set[int]
) -> None:
    agency = trail.actor.agency
    alike: dict[Event, list[int]] = defaultdict(list)
    for plan in plans:
        for event in _events(plan, agency):
            alike[event].append(ids[plan.number])
    if linked:
        alike["cross_referenced", ()] = list(linked)
    for action, facts in sorted(alike, key=lambda event: _ORDER.index(event[0])):
        case_ids = alike[action, facts]
        trail.record(
            f"intake.{action}",
            Case(pk=case_ids[0]) if len(case_ids) == 1 else agency,
            after={**dict(facts), "count": len(case_ids)},
            cases=case_ids,
        )


def _events(plan: CasePlan, agency: Agency) -> Iterator[Event]:
    case, record = plan.case, plan.record
    apart = {*_RECORDED_SEPARATELY, *(key for each in record.members for key in answers_of(each))}
    if case is None:
        yield "added", ()
    elif fields := tuple(name for name in plan.changed_fields if name not in apart):
        # The name of a field such as "Survivor of torture" would tell an auditor its value.
        named = ("own_values" if name.startswith(PREFIX) else name for name in fields)
        yield "changed", (("fields", tuple(dict.fromkeys(named))),)
    if case and plan.resized_after_placement:
        sizes = ("size_was", case.size), ("size", len(record.members))
        yield "resized", (*sizes, ("affiliate", case.affiliate_id))
    if plan.arrives_at and record.arrived_on:
        year = agency.fiscal_year(record.arrived_on)
        yield "arrived", (("affiliate", plan.arrives_at), ("fiscal_year", year))
    if plan.has_new_outcomes:
        yield "outcomes", ()
