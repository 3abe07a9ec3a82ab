"""Synthetic families at each stage of a case's life."""

from dataclasses import replace
from datetime import timedelta
from itertools import count

from django.utils import timezone

from annie.affiliates.models import Affiliate
from annie.affiliates.selectors import counted_services
from annie.audit import descriptions
from annie.audit.selectors import entries_for_case
from annie.audit.services import change
from annie.cases.ledger import ledger
from annie.cases.models import Case
from annie.cases.services.intake import save_cases
from annie.cases.services.placing import spend_capacity
from annie.cases.services.travel import record_arrival
from annie.records.cases import CaseRecord, MemberRecord
from annie.tenancy.roles import Permission

_numbers = count(1)


def day(offset=0):
    return timezone.localdate() + timedelta(days=offset)


def adult(relationship="PA", age=35, **more):
    more.setdefault("birth_date", day(-int(365.25 * age) - 180))
    return MemberRecord(0, relationship, **more)


def child(age=8, **more):
    return adult("DA", age, **more)


def family(team, *members, size=None, number=None, **more):
    members = members or [adult(), *(child() for _ in range((size or 1) - 1))]
    numbered = tuple(replace(member, seq=seq) for seq, member in enumerate(members, 1))
    record = CaseRecord(number or f"F{next(_numbers):04}", numbered, **more)
    return save_cases(actor=team.officer, records=[record])[0]


def placed(team, affiliate, case=None, *, size=None, year=None):
    """The step with which a round's approval ends, without the round."""
    case = case or family(team, size=size)
    with change(team.supervisor, Permission.APPROVE_ROUNDS) as trail:
        spend_capacity(trail, {case.pk: affiliate.pk}, year or team.year)
        trail.nothing_changed()
    return fresh(case)


def arrived(team, affiliate, case=None, *, days_ago=0):
    case = placed(team, affiliate, case)
    record_arrival(actor=team.officer, case_ids=[case.pk], day=day(-days_ago))
    return fresh(case)


def fresh(case):
    return Case.objects.get(pk=case.pk)


def balance(team, affiliate, year=None, key="people"):
    return ledger(year or team.year, [affiliate], counted_services())[affiliate.pk][key]


def overfills(year):
    """Each affiliate that the ledger has over a ceiling, and by how much."""
    affiliates = list(Affiliate.objects.all())
    balances = ledger(year, affiliates, counted_services())
    return [(a, each.over) for a in affiliates for each in balances[a.pk].values() if each.over]


def timeline(team, case):
    """Its sentences, oldest first."""
    lines = descriptions.describe_entries(team.officer, entries_for_case(case.pk), case_id=case.pk)
    return [line.text for line in reversed(lines)]
