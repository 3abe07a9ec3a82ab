"""Between stored cases and the plain records that files and scorers use."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import asdict, replace
from typing import Any

from django.db.models import QuerySet

from annie.cases.models import Case, CrossReference, Exclusion, Member
from annie.records import rules
from annie.records.cases import CASE_DETAILS, CaseRecord, Condition, Language, MemberRecord
from annie.records.member_fields import MEMBER_FIELDS
from annie.records.names import NAME_KEYS, search_words
from annie.tenancy.models import Agency
from annie.tenancy.scope import current_agency

_PLAIN = (
    "seq",
    *(field.name for field in MEMBER_FIELDS),
    "employed",
    "other_outcomes",
    "own_values",
)


def records_of(cases: QuerySet[Case], *, names: bool = False) -> dict[int, CaseRecord]:
    """Return records by case id, in the queryset's order. It always takes four queries.

    They have no names or contact details unless `names` asks for them.
    """
    name_keys = NAME_KEYS if names else ()
    ids = cases.values("pk")
    members = defaultdict(list)
    for row in Member.objects.filter(case__in=ids).values(
        "case", "languages", "conditions", *_PLAIN, *name_keys
    ):
        named: dict[str, Any] = {key: row[key] or None for key in name_keys}
        members[row["case"]].append(
            MemberRecord(
                **{name: row[name] for name in _PLAIN},
                **named,
                languages=tuple(Language(**each) for each in row["languages"]),
                conditions=tuple(Condition(**each) for each in row["conditions"]),
            )
        )
    references = defaultdict(list)
    for case_id, number in CrossReference.objects.filter(case__in=ids).values_list(
        "case", "other__number"
    ):
        references[case_id].append(number)
    excluded = defaultdict(list)
    # A decline is no part of the record, or a tied case could not be edited until it was decided.
    not_stated = (Exclusion.Cause.UNSUPPORTED, Exclusion.Cause.DECLINED)
    stated = Exclusion.objects.filter(case__in=ids).exclude(cause__in=not_stated)
    for case_id, name in stated.values_list("case", "affiliate__name"):
        excluded[case_id].append(name)

    records = {}
    for case in cases.select_related("affiliate", "tied_to"):
        place = case.affiliate if case.status in Case.SPENDS_CAPACITY else case.tied_to
        records[case.pk] = CaseRecord(
            number=case.number,
            members=tuple(members[case.pk]),
            **{name: getattr(case, name) for name in CASE_DETAILS},
            own_values=case.own_values,
            affiliate=place.name if place else "",
            cross_references=tuple(sorted(references[case.pk])),
            excluded_affiliates=tuple(sorted(excluded[case.pk])),
        )
    return records


def name_values(member: MemberRecord) -> dict[str, str]:
    names = {key: getattr(member, key) or "" for key in NAME_KEYS}
    return names | {"search_words": search_words(member)}


def member_values(member: MemberRecord) -> dict[str, Any]:
    return {
        **{name: getattr(member, name) for name in _PLAIN},
        **name_values(member),
        "languages": [asdict(language) for language in member.languages],
        "conditions": [asdict(condition) for condition in member.conditions],
    }


def stored_host_languages() -> list[str]:
    """Read them afresh, because the setting may have changed since a request or a job began."""
    return list(Agency.objects.values_list("host_languages", flat=True).get(pk=current_agency().pk))


def derived_fields(
    record: CaseRecord, erased: Collection[int] = (), hosts: Sequence[str] = ()
) -> dict[str, Any]:
    """The fields of `Case` that follow from its members. Ages follow its dates too.

    For many cases, give the host languages as `hosts`, or they are read for each.
    """
    if record.members and not hosts:
        hosts = stored_host_languages()
    local = rules.Rules(host_languages=tuple(hosts))
    learners = {m.seq for m in record.members if not rules.speaks_host_language(m, local)}
    ages = [(member, rules.member_age(record, member)) for member in record.members]
    aged = [(member, age) for member, age in ages if age is not None]
    grouped = [member for member, age in ages if age is None and member.age_group]
    family = record
    if erased:  # An erased parent keeps a relationship, so the others cannot be a spouse.
        left = (each for each in record.members if each.relationship or each.seq not in erased)
        family = replace(record, members=tuple(left))
    return {
        "size": len(record.members),
        "ages": [age for _, age in aged],
        "learner_ages": [age for member, age in aged if member.seq in learners],
        "age_groups": [member.age_group for member in grouped],
        "learner_age_groups": [each.age_group for each in grouped if each.seq in learners],
        "nationality": rules.nationality(record),
        "language": rules.main_language(record, local),
        "spoken_languages": sorted(rules.spoken_languages(record)),
        "medical_needs": sorted(rules.medical_needs(record)),
        "single_parent": rules.is_single_parent(family),
    }
