"""Recording how people fared some time after they arrived."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import Any

from django.utils import timezone

from annie.audit.services import change
from annie.cases.models import AGE_COLUMNS, Case, Member
from annie.cases.needs import rules_of
from annie.cases.outcome_kinds import outcome_by_key, outcome_for_trail
from annie.common.batches import batches
from annie.common.errors import NotFound, Refused
from annie.records.outcomes import EMPLOYED, Outcome, answer_fields, answers_of, as_answer
from annie.records.rules import is_of_working_age
from annie.tenancy.actor import Actor
from annie.tenancy.models import Agency
from annie.tenancy.roles import Permission

_READ = (
    *("pk", "seq", "employed", "other_outcomes"),
    *("case", "case__number", "case__status", "case__erased_members"),
)


def record_outcomes(
    *, actor: Actor, outcomes: Mapping[int, bool | str | None], kind: str = EMPLOYED
) -> list[int]:
    """Save answers to one kind of outcome by member id. Returns the changed cases' ids.

    An answer is a key of `Outcome.answers`, or a bool for yes or no. None makes it unknown again.
    """
    with change(actor, Permission.RECORD_PROGRESS) as trail:
        outcome = outcome_by_key(kind)
        # Members who end with the same answers share one update.
        changing: dict[frozenset[tuple[str, str | None]], list[int]] = defaultdict(list)
        case_ids = set()
        for ids in batches(outcomes):
            rows: Any = Member.objects.filter(pk__in=ids).values_list(*_READ, named=True)
            if len(rows) != len(ids):
                raise NotFound
            for member in rows:
                answers, answer = answers_of(member), as_answer(outcomes[member.pk])
                if answer != answers.get(kind):
                    _check(actor, member, outcome, answer)
                    changing[frozenset({**answers, kind: answer}.items())].append(member.pk)
                    case_ids.add(member.case)
        if not case_ids:
            trail.nothing_changed()
            return []
        for pairs, member_ids in changing.items():
            for ids in batches(member_ids):
                Member.objects.filter(pk__in=ids).update(**answer_fields(dict(pairs)))
        follow_outcomes(actor.agency, case_ids)
        # Auditors read the trail, so it says how many were answered and never how.
        after = {"count": len(case_ids), "members": sum(map(len, changing.values()))}
        trail.record(
            "cases.outcomes_recorded",
            Case(pk=min(case_ids)) if len(case_ids) == 1 else actor.agency,
            after=after | outcome_for_trail(outcome),
            cases=case_ids,
        )
        return sorted(case_ids)


def _check(actor: Actor, member: Any, outcome: Outcome, answer: str | None) -> None:
    number = member.case__number
    if str(member.seq) in member.case__erased_members:
        raise Refused(f"Member {member.seq} of case {number} has been erased. Leave them out.")
    if actor.is_affiliate_staff and member.case__status == Case.Status.CLOSED:
        raise Refused(f"Case {number} is closed. Ask the agency if an outcome needs correcting.")
    if answer is None:
        return
    if answer not in outcome.answers:
        allowed = ", ".join(outcome.answers.values())
        raise Refused(f"An answer to “{outcome}” is one of: {allowed}.")
    if member.case__status not in Case.HAS_ARRIVED:
        raise Refused(f"Case {number} has not arrived, so it has no outcome yet.")


def follow_outcomes(agency: Agency, case_ids: Collection[int]) -> None:
    """An arrived case is "outcome recorded" while it has one and no working-age member lacks one.

    Only a yes or no to the first kind counts, since programs rely on the status for `employed`.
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
