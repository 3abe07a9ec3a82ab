"""Whether people were in work some months after they arrived."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import Any

from django.utils import timezone

from annie.audit.services import change
from annie.cases.models import AGE_COLUMNS, Case, Member
from annie.cases.needs import rules_of
from annie.common.batches import batches
from annie.common.errors import NotFound, Refused
from annie.records.rules import is_of_working_age
from annie.tenancy.actor import Actor
from annie.tenancy.models import Agency
from annie.tenancy.roles import Permission


def record_outcomes(*, actor: Actor, outcomes: Mapping[int, bool | None]) -> list[int]:
    """Save outcomes by member id, where None is unknown. Returns the changed cases' ids."""
    with change(actor, Permission.EDIT_CASES) as trail:
        changing: dict[bool | None, list[int]] = defaultdict(list)
        case_ids = set()
        for ids in batches(outcomes):
            rows = Member.objects.filter(pk__in=ids).values_list(
                "pk",
                "seq",
                "employed",
                "case",
                "case__number",
                "case__status",
                "case__erased_members",
            )
            if len(rows) != len(ids):
                raise NotFound
            for pk, seq, employed, case_id, number, status, erased in rows:
                if outcomes[pk] == employed:
                    continue
                if str(seq) in erased:
                    raise Refused(f"Member {seq} of case {number} has been erased. Leave them out.")
                if outcomes[pk] is not None and status not in Case.HAS_ARRIVED:
                    raise Refused(f"Case {number} has not arrived, so it has no outcome yet.")
                changing[outcomes[pk]].append(pk)
                case_ids.add(case_id)
        if not case_ids:
            trail.nothing_changed()
            return []
        for outcome, member_ids in changing.items():
            for ids in batches(member_ids):
                Member.objects.filter(pk__in=ids).update(employed=outcome)
        follow_outcomes(actor.agency, case_ids)
        trail.record(
            "cases.outcomes_recorded",
            Case(pk=min(case_ids)) if len(case_ids) == 1 else actor.agency,
            after={"count": len(case_ids), "members": sum(map(len, changing.values()))},
            cases=case_ids,
        )
        return sorted(case_ids)


def follow_outcomes(agency: Agency, case_ids: Collection[int]) -> None:
    """An arrived case is "outcome recorded" while it has one and no working-age member lacks one.

    This sets the status to match. It is a step of a larger change, which writes the entry.
    """
    rules, today = rules_of(agency), timezone.localdate()
    for ids in batches(case_ids):
        cases = Case.objects.filter(
            pk__in=ids, status__in=(Case.Status.ARRIVED, Case.Status.OUTCOME_RECORDED)
        )
        known, lacking = set(), set()
        members: Any = Member.objects.filter(case__in=cases).values_list(
            "case", "employed", "case__arrived_on", *AGE_COLUMNS, named=True
        )
        for member in members:
            if member.employed is not None:
                known.add(member.case)
            elif is_of_working_age(member, member.case__arrived_on or today, rules):
                lacking.add(member.case)
        complete = known - lacking
        recorded, arrived_only = Case.Status.OUTCOME_RECORDED, Case.Status.ARRIVED
        cases.filter(pk__in=complete, status=arrived_only).update(status=recorded)
        cases.filter(status=recorded).exclude(pk__in=complete).update(status=arrived_only)
