"""What a case needs of an affiliate: counted services, and supports."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from django.db import models

from annie.affiliates.models import MOST_CAPACITY, PEOPLE, Affiliate, Service
from annie.cases.field_values import field_values
from annie.cases.models import Case, Exclusion
from annie.records.cases import ADULT, CHILD
from annie.records.criteria import FieldValues
from annie.records.own_supports import OwnSupport
from annie.records.rules import SOME_NEEDS, Rules
from annie.tenancy.models import Agency
from annie.vocabulary.countries import country_name
from annie.vocabulary.languages import shares_language

# `need` reads only these fields and `pk`, so a query over many cases can load no others.
NEED_FIELDS = (
    "size",
    "ages",
    "learner_ages",
    "age_groups",
    "learner_age_groups",
    "supplied_needs",
    "erased_members",
)
# This is above any limit, and small enough for the solver, which a mistyped number is not.
_LARGEST_NEED = 10 * MOST_CAPACITY
_GROUP_AGES = {CHILD: range(18), ADULT: range(18, 65)}


class Support(models.TextChoices):
    LANGUAGE = "language", "Languages"
    NATIONALITY = "nationality", "Nationalities"
    SINGLE_PARENT = "single_parent", "Single parents"
    LARGE_FAMILY = "large_family", "Large families"
    MEDICAL = "medical", "Medical needs"
    SUPPLIED = "supplied", "Compatibility supplied with the scores"


@dataclass(frozen=True)
class Unmet:
    support: Support
    label: str  # It holds personal detail.


_SUPPLIED = Unmet(Support.SUPPLIED, SOME_NEEDS)


def rules_of(agency: Agency) -> Rules:
    return Rules(
        agency.working_age_from,
        agency.working_age_to,
        agency.large_family_size,
        host_languages=tuple(agency.host_languages),
    )


def need(case: Case, service: Service, values: FieldValues | None = None) -> int:
    """A service that rests on a field reads the case's `values`, at a query or two if not given."""
    if service.key == PEOPLE:
        return case.size
    if service.key in case.supplied_needs or service.rule == Service.Rule.SUPPLIED:
        return int(case.supplied_needs.get(service.key, 0))
    if service.rule == Service.Rule.CASE:
        return 1
    erased = sum(needs.get(service.key, 0) for needs in case.erased_members.values())
    if service.field:
        values = values or field_values([case.pk], [service])[case.pk]
        amount = erased + _need_by_field(case.size, service, values)
        return min(amount, 1) if service.rule == Service.Rule.CASES_IF else amount
    learners = service.rule == Service.Rule.LEARNERS
    ages = case.learner_ages if learners else case.ages
    groups = case.learner_age_groups if learners else case.age_groups
    low, high = service.age_from or 0, service.age_to
    likely = sum(_covers_most(_GROUP_AGES[group], low, high) for group in groups)
    return erased + likely + sum(low <= age and (high is None or age <= high) for age in ages)


def fields_read_for(services: Iterable[Service]) -> list[str]:
    """The part of `NEED_FIELDS` that `need` reads for these services."""
    read = {"size"}
    for service in services:
        if service.key != PEOPLE:
            read.update(("supplied_needs", "erased_members"))
        if service.rule == Service.Rule.MEMBERS:
            read.update(("ages", "age_groups"))
        if service.rule == Service.Rule.LEARNERS:
            read.update(("learner_ages", "learner_age_groups"))
    return sorted(read)


def _need_by_field(size: int, service: Service, values: FieldValues) -> int:
    if service.rule == Service.Rule.TOTAL:
        # Decimals add exactly, where floats could pass a whole number and be rounded up again.
        total = sum(Decimal(str(max(each, 0))) for each in values.recorded(service.field))
        return min(math.ceil(total), _LARGEST_NEED)
    criterion = service.criterion
    if criterion.is_met_by(values.of_case):
        return size
    return sum(map(criterion.is_met_by, values.of_members))


def _covers_most(ages: range, low: int, high: int | None) -> bool:
    """Someone known only as an adult or a child counts where half of those ages or more would."""
    end = ages.stop if high is None else min(ages.stop, high + 1)
    return 2 * (end - max(ages.start, low)) >= len(ages)


def is_excluded(exclusion_cause: str | None) -> bool:
    """Whether it rules the affiliate out. A supplied incompatibility is only an unmet support."""
    return exclusion_cause not in (None, Exclusion.Cause.UNSUPPORTED)


def unmet_own_supports(
    values: FieldValues, affiliate: Affiliate, supports: Iterable[OwnSupport]
) -> list[str]:
    """Name what the affiliate lacks of the agency's own supports. It is personal detail."""
    return [label for each in supports for label in each.lacking(values, affiliate.own_values)]


def unmet_supports(
    case: Case, affiliate: Affiliate, agency: Agency, exclusion_cause: str | None
) -> list[Unmet]:
    """What is not recorded about a case is never held against an affiliate."""
    unmet = []
    spoken, offered, hosts = case.spoken_languages, affiliate.languages, agency.host_languages
    if spoken and offered is not None and not shares_language(spoken, [*hosts, *offered]):
        unmet.append(Unmet(Support.LANGUAGE, f"language ({' or '.join(spoken)})"))
    welcomed = affiliate.nationalities
    if case.nationality and welcomed is not None and case.nationality not in welcomed:
        unmet.append(Unmet(Support.NATIONALITY, f"nationality ({country_name(case.nationality)})"))
    if case.single_parent and not affiliate.single_parents:
        unmet.append(Unmet(Support.SINGLE_PARENT, "single parents"))
    if case.size >= agency.large_family_size and not affiliate.large_families:
        unmet.append(Unmet(Support.LARGE_FAMILY, "large families"))
    if case.medical_needs and affiliate.medical_needs is not None:
        treated = {name.casefold() for name in affiliate.medical_needs}
        unmet += [
            Unmet(Support.MEDICAL, f"medical need ({name})")
            for name in case.medical_needs
            if name.casefold() not in treated
        ]
    if exclusion_cause == Exclusion.Cause.UNSUPPORTED:
        unmet.append(_SUPPLIED)
    return unmet
