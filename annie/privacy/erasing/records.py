"""Erasing a case's own rows, and leaving what the capacity ledger counts."""

from dataclasses import replace
from datetime import date
from itertools import pairwise

from django.db.models import Q
from django.utils import timezone

from annie.affiliates.models import Service
from annie.cases.conversion import derived_fields, member_values, records_of
from annie.cases.field_values import field_values
from annie.cases.lookup import number_digest
from annie.cases.models import Case, CrossReference, Exclusion, Member, Wish
from annie.cases.needs import need
from annie.cases.services import constraints
from annie.cases.services.groups import regroup
from annie.cases.services.outcomes import follow_outcomes
from annie.records.cases import ADULT, PRINCIPAL, CaseRecord, MemberRecord
from annie.records.rules import PARENTS, SPOUSE, age_group, may_be_parent
from annie.tenancy.actor import Actor

_KEPT = ("id", "agency_id", "affiliate_id", "fiscal_year", "created_at")
_COUNTED_FROM_DETAILS = (Service.Rule.MEMBERS, Service.Rule.LEARNERS, *Service.BY_FIELD)
_FINAL_STATUS: dict[str, str] = {
    Case.Status.RECEIVED: Case.Status.CANCELLED,
    **dict.fromkeys(Case.HAS_ARRIVED, Case.Status.CLOSED),
}


def blank_member(actor: Actor, case: Case, member: Member) -> None:
    """Erase a member, but keep whether they were a parent, or the other would seem single."""
    record = records_of(Case.objects.filter(pk=case.pk))[case.pk]
    role = member.relationship if member.relationship == PRINCIPAL else SPOUSE
    blank = MemberRecord(member.seq, role if _was_parent(record, member.seq) else "")
    before = _needs(case)
    Member.objects.filter(pk=member.pk).update(**member_values(blank))

    members = tuple(blank if each.seq == member.seq else each for each in record.members)
    erased = {*case.erased_seqs, member.seq}
    for name, value in derived_fields(replace(record, members=members), erased).items():
        setattr(case, name, value)
    case.save()  # A service that rests on a field reads it from the database.
    lost = {key: before[key] - amount for key, amount in _needs(case).items()}
    case.erased_members[str(member.seq)] = {key: each for key, each in lost.items() if each}
    case.save()
    follow_outcomes(actor.agency, [case.pk])


def blank_cases(actor: Actor, cases: list[Case]) -> None:
    """Erase cases, keeping each one's size, affiliate, year, months and use of capacity."""
    _preserve_links(actor, cases)
    services = _services()
    values = field_values((case.pk for case in cases), services)
    Member.objects.filter(case__in=cases).delete()
    Exclusion.objects.filter(case__in=cases).delete()
    Wish.objects.filter(case__in=cases).delete()
    taken = {number.casefold() for number in Case.objects.values_list("number", flat=True)}
    for case in cases:
        # A count by a field can tell a nationality, so it is kept only where the ledger needs it.
        spends = case.status in Case.SPENDS_CAPACITY
        counted = {
            each.key: need(case, each, values.get(case.pk)) if spends or not each.field else 0
            for each in services
        }
        number = f"Erased {case.pk}"
        while number.casefold() in taken:
            number += "*"
        shell = {
            **derived_fields(CaseRecord("", ())),
            "size": case.size,
            "number": number,
            "status": _FINAL_STATUS.get(case.status, case.status),
            "allocated_on": _month(case.allocated_on),
            "arrived_on": _month(case.arrived_on),
            "supplied_needs": {**case.supplied_needs, **counted},
            "erased_at": timezone.now(),
            "erased_number": number_digest(case.number),
        }
        kept = {name: getattr(case, name) for name in _KEPT}
        # It is built afresh, so that a field added to cases later is erased unless it is listed.
        Case(**kept, **shell).save(force_update=True)


def _was_parent(record: CaseRecord, seq: int) -> bool:
    [member] = (each for each in record.members if each.seq == seq)
    is_adult = age_group(record, member) == ADULT
    return member.relationship in PARENTS or (is_adult and may_be_parent(record, member))


def _preserve_links(actor: Actor, cases: list[Case]) -> None:
    """Relatives still settle together, and those who wait still join the family's affiliate."""
    groups = {case.group for case in cases if case.group}
    if not groups:
        return
    ids = [case.pk for case in cases]
    relatives = list(Case.objects.filter(group__in=groups).exclude(pk__in=ids).order_by("pk"))
    CrossReference.objects.filter(Q(case__in=ids) | Q(other__in=ids)).delete()
    split = regroup(ids)
    for group in groups:
        left = [each for each in relatives if each.group == group]
        parts = {split.get(each.pk, group) or -each.pk: each for each in left}
        for one, other in pairwise(parts.values()):
            constraints.add_cross_reference(actor=actor, case=one, other=other)
    places = {
        case.group: case.affiliate
        for case in cases
        if case.group and case.status in Case.SPENDS_CAPACITY
    }
    for relative in relatives:
        place = places.get(relative.group or 0)
        waits = relative.status == Case.Status.RECEIVED and not relative.tied_to_id
        if place and waits and not relative.exclusions.filter(affiliate=place).exists():
            constraints.set_tie(actor=actor, case=relative, affiliate=place)


def _services() -> list[Service]:
    """Return the services counted by age or by a field. A retired one may be counted again."""
    return list(Service.objects.filter(rule__in=_COUNTED_FROM_DETAILS))


def _needs(case: Case) -> dict[str, int]:
    return {service.key: need(case, service) for service in _services()}


def _month(day: date | None) -> date | None:
    return day and day.replace(day=1)
