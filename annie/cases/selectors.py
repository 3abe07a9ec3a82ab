"""Queries on cases that several pages share, such as the work that the home page counts."""

from collections.abc import Iterable
from datetime import timedelta

from django.db.models import Exists, F, Func, IntegerField, OuterRef, Q, QuerySet, TextField, Value
from django.db.models.functions import Cast, Coalesce, Replace
from django.utils import timezone

from annie.audit.models import Entry
from annie.audit.selectors import entries_about
from annie.cases.models import Case, CrossReference, Member
from annie.cases.outcome_kinds import current_outcomes, has_answer
from annie.records.cases import ADULT
from annie.records.outcomes import Outcome
from annie.tenancy.scope import current_agency

VIEWED = "case.viewed"


def outcomes_due(days_ahead: int = 0, outcomes: Iterable[Outcome] | None = None) -> QuerySet[Case]:
    """Cases that arrived long enough ago and lack a working-age member's answer, oldest first.

    Without `outcomes`, an answer to any of the agency's kinds may be the one that is lacking.
    """
    agency = current_agency()
    # This is `rules.is_of_working_age` in SQL. With dates as YYYYMMDD, the ten-thousands of their
    # difference are completed years.
    year, month, age = (Cast(name, IntegerField()) for name in ("birth_year", "birth_month", "age"))
    born = Coalesce(_as_number(F("birth_date")), year * 10_000 + Coalesce(month, 7) * 100)
    lived = Coalesce(_as_number(OuterRef("arrived_on")) - born, age * 10_000)
    adults = Member.objects.alias(lived=lived).filter(
        Q(
            lived__gte=agency.working_age_from * 10_000,
            lived__lt=(agency.working_age_to + 1) * 10_000,
        )
        | Q(lived__isnull=True, age_group=ADULT),
        case=OuterRef("pk"),
    )
    due = Q(pk__in=[])
    for outcome in current_outcomes() if outcomes is None else outcomes:
        if outcome.retired:
            continue
        latest = timezone.localdate() + timedelta(days=days_ahead - outcome.days)
        asked = Q(arrived_on__gte=outcome.asked_from) if outcome.asked_from else Q()
        # "Outcome recorded" speaks of the first kind alone.
        statuses = [Case.Status.ARRIVED, *[Case.Status.OUTCOME_RECORDED] * (not outcome.is_first)]
        unanswered = Exists(adults.exclude(has_answer(outcome.key)))
        due |= Q(asked, status__in=statuses, arrived_on__lte=latest) & Q(unanswered)
    return Case.objects.filter(due).order_by("arrived_on", "pk")


def assurances_near(days: int = 7) -> QuerySet[Case]:
    """Cases with no place whose assurance deadline has passed or is this close. Soonest first."""
    last = timezone.localdate() + timedelta(days=days)
    waiting = Case.objects.filter(status=Case.Status.RECEIVED, assurance_due__lte=last)
    return waiting.order_by("assurance_due", "pk")


def arrivals_to_confirm() -> QuerySet[Case]:
    """Placed cases whose travel date has passed."""
    late = Case.objects.filter(status=Case.Status.PLACED, travel_on__lt=timezone.localdate())
    return late.order_by("travel_on", "pk")


def this_fiscal_year() -> int:
    return current_agency().fiscal_year(timezone.localdate())


def year_to_spend(case: Case) -> int:
    """The fiscal year whose capacity a case would use. Before arrival it is never a past one."""
    return max(case.fiscal_year or 0, this_fiscal_year())


def relatives_of(case: Case) -> list[Case]:
    """The other cases that a chain of cross-references joins to this one."""
    if case.group is None:
        return []
    relatives = Case.objects.filter(group=case.group).exclude(pk=case.pk)
    return list(relatives.select_related("affiliate", "tied_to").order_by("number"))


def cross_referenced_ids(case: Case) -> set[int]:
    """The cases that are directly cross-referenced with this one, whichever of them states it."""
    links = CrossReference.objects.filter(Q(case=case) | Q(other=case)).values_list("case", "other")
    return {end for link in links for end in link} - {case.pk}


def access_log(case: Case) -> QuerySet[Entry]:
    return entries_about(case).filter(action=VIEWED)


def _as_number(day: F) -> Func:
    digits = Replace(Cast(day, TextField()), Value("-"), output_field=TextField())
    return Cast(digits, IntegerField())
