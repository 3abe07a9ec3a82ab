from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from annie.affiliates.selectors import counted_services
from annie.audit import descriptions
from annie.audit.selectors import entries_for_case
from annie.cases.eligibility import EligibilityChecker, Kind
from annie.cases.models import Case, Exclusion
from annie.cases.names import case_names
from annie.cases.needs import need
from annie.cases.open_rounds import open_rounds
from annie.cases.outcome_kinds import all_outcomes
from annie.cases.people import Person, people_of
from annie.cases.selectors import access_log, cross_referenced_ids, relatives_of, year_to_spend
from annie.cases.services.notes import record_view
from annie.cases.wish_obstacles import checked_wishes
from annie.fields.selectors import own_fields
from annie.records.own_fields import Holder, fields_on, shown
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.views import agency_view
from annie.ui.pagination import page_of


def access_case(pk: int) -> Case:
    return get_object_or_404(Case.objects.select_related("affiliate", "tied_to"), pk=pk)


@agency_view(Permission.VIEW_CASES)
def detail(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    case = access_case(pk)
    record_view(actor=actor, case=case)
    people = people_of(case)
    fields = [] if case.erased_at else own_fields()
    of_members = fields_on(Holder.MEMBER, fields)
    page = page_of(request, entries_for_case(pk), 25)
    exclusions = case.exclusions.exclude(cause=Exclusion.Cause.UNSUPPORTED)
    context = {
        "case": case,
        "name": case_names([pk]).get(pk),
        "arrived": case.status in Case.HAS_ARRIVED,
        "round": open_rounds().rounds_of([pk]).get(pk),
        "people": people,
        **_outcome_context(case, [person for person in people if person.has_outcome]),
        "own_facts": shown(fields_on(Holder.CASE, fields), case.own_values),
        "members_own_facts": [
            (person, facts)
            for person in people
            if (facts := [each for each in shown(of_members, person.member.own_values) if each[1]])
        ],
        "needs": [(service, need(case, service)) for service in counted_services()[1:]],
        "wishes": checked_wishes(case),
        "relatives": relatives_of(case),
        "linked": cross_referenced_ids(case),
        "exclusions": exclusions.select_related("affiliate").order_by("affiliate__name"),
        "page": page,
        "lines": descriptions.describe_entries(actor, page, case_id=pk),
        **({} if case.status in Case.HAS_ARRIVED else _eligibility_context(case)),
    }
    return render(request, "cases/detail.html", context)


@agency_view(Permission.APPROVE_ROUNDS)
def access(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    case = access_case(pk)
    page = page_of(request, access_log(case).select_related("note"))
    lines = descriptions.describe_entries(actor, page, case_id=pk)
    return render(request, "cases/access.html", {"case": case, "page": page, "lines": lines})


def _outcome_context(case: Case, workers: list[Person]) -> dict[str, Any]:
    """Give each kind of outcome a form. A retired kind has one only where it has answers."""
    rows, awaited = [], False
    for outcome in all_outcomes() if workers and case.status in Case.HAS_ARRIVED else ():
        answered = [outcome.key in person.answers for person in workers]
        if outcome.retired and not any(answered):
            continue
        day = case.arrived_on and outcome.due_on(case.arrived_on)
        asked = case.arrived_on and outcome.is_asked_of(case.arrived_on)
        lacking = bool(asked) and not all(answered) and case.status != Case.Status.CLOSED
        early = bool(day and day > timezone.localdate())
        rows.append((outcome, day, early and asked and not all(answered), lacking and not early))
        awaited |= lacking and not outcome.is_first
    return {"workers": workers, "outcomes": rows, "awaits_outcome": awaited}


def _eligibility_context(case: Case) -> dict[str, Any]:
    year = year_to_spend(case)
    checker = EligibilityChecker([case], year)
    fits = checker.check_all([case])
    here = case.affiliate_id if case.status == Case.Status.PLACED else None
    conflicts = checker.check(here, [case]).obstacles if here else []
    return {
        "year": year,
        "fitting": [fit for fit in fits if not fit.obstacles],
        "unfitting": [fit for fit in fits if fit.obstacles],
        "conflicts": [each for each in conflicts if each.kind != Kind.CAPACITY],
    }
