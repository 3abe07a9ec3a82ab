from dataclasses import replace
from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers as s

from annie.affiliates.models import Affiliate
from annie.api.framework.operations import Call, operation
from annie.api.framework.pagination import Paging, filters_of, page, page_of
from annie.api.framework.serializers import Day, FiscalYear, Id
from annie.api.path_objects import find
from annie.api.serializers.cases import (
    CaseChange,
    CaseSerializer,
    CaseSummary,
    NewCase,
    record_fields,
    scores_listed,
)
from annie.api.serializers.own_fields import OwnFieldQuery
from annie.api.serializers.trail import EntryPage, entry_page
from annie.audit.selectors import entries_for_case
from annie.cases.conversion import records_of
from annie.cases.early_dates import noting_early_dates
from annie.cases.filters import DATE_LOOKUPS, FLAGS, filter_by_flag
from annie.cases.models import Case, Member
from annie.cases.names import case_names, named
from annie.cases.open_rounds import open_rounds
from annie.cases.selectors import cross_referenced_ids
from annie.cases.services.browsing import record_browsing
from annie.cases.services.intake import save_cases
from annie.cases.services.notes import record_view
from annie.common.errors import Refused
from annie.common.limits import max_length
from annie.records.cases import CaseRecord
from annie.records.own_fields import Holder
from annie.tenancy.roles import Permission
from annie.tenancy.scope import current_agency

TAG = "Cases"
VIEW, EDIT = Permission.VIEW_CASES, Permission.EDIT_CASES


class CaseFilters(OwnFieldQuery):
    holders = (Holder.CASE, Holder.MEMBER)

    number = s.CharField(
        required=False, max_length=max_length(Case, "number"), source="number__iexact"
    )
    name = s.CharField(
        required=False,
        max_length=254,
        help_text="A member's names in any order, or their phone or email. Annie does not log "
        "it, but a proxy may.",
    )
    status = s.ChoiceField(Case.Status.values, required=False)
    affiliate = Id(required=False)
    tied_to = Id(required=False)
    fiscal_year = FiscalYear(required=False)
    free = s.BooleanField(required=False)
    urgent = s.BooleanField(required=False)
    waiting = s.BooleanField(required=False, help_text="Needs a place, and is in no round.")
    outcome_due = s.BooleanField(
        required=False, help_text="Has an outcome that is due and unknown."
    )

    def get_fields(self) -> dict[str, Any]:
        dates = {name: Day(required=False, source=lookup) for name, lookup in DATE_LOOKUPS.items()}
        return super().get_fields() | dates


class CaseQuery(CaseFilters, Paging):
    pass


def matching_cases(call: Call) -> QuerySet[Case]:
    filters, cases = filters_of(call), Case.objects.all()
    if "name" in filters:
        if not call.actor.agency.keeps_names:
            raise Refused("This agency keeps no names.", field="name")
        cases = cases.filter(named(filters.pop("name")))
    if "own_filter" in filters:
        cases = filters.pop("own_filter").narrow(cases, Member.objects.all())
    for flag in FLAGS.keys() & filters.keys():
        cases = filter_by_flag(cases, flag, filters.pop(flag))
    return cases.filter(**filters)


def case_summaries(cases: list[Case]) -> list[dict[str, Any]]:
    rounds = open_rounds().rounds_of([case.pk for case in cases])
    names = case_names(case.pk for case in cases)
    return [
        {**vars(case), "urgent": case.urgent, "round": link.id if link else None}
        | ({"name": names.get(case.pk, "")} if current_agency().keeps_names else {})
        for case in cases
        for link in [rounds.get(case.pk)]
    ]


def case_detail(call: Call, case: Case) -> dict[str, Any]:
    """The case as it now stands. Every answer with personal detail comes from here."""
    case = find(Case, case.pk)
    record_view(actor=call.actor, case=case)
    return {
        **case_summaries([case])[0],
        "members": case.members.all(),
        "exclusions": case.exclusions.order_by("affiliate_id"),
        "cross_references": sorted(cross_referenced_ids(case)),
        "supplied_scores": scores_listed(case.supplied_scores),
    }


@operation("GET cases/", VIEW, query=CaseQuery, returns=page_of(CaseSummary))
def list_cases(call: Call) -> Any:
    """List cases, without their members."""
    record_browsing(actor=call.actor, where="the case list")
    return page(call, matching_cases(call), case_summaries)


@operation("POST cases/", EDIT, body=NewCase, returns=CaseSerializer, status=201)
def add_case(call: Call) -> Any:
    """Add a case.

    For many cases, or for cases that have already arrived, import a file.
    """
    record = CaseRecord(call.body["number"], ())
    if tie := call.body["tied_to"]:
        record = replace(record, free=False, pool="Tied", affiliate=find(Affiliate, tie).name)
    record = replace(record, **record_fields(call.body))
    [case] = save_cases(actor=call.actor, records=[record], must_be_new=True)
    return case_detail(call, case)


@operation("GET cases/{case}/", VIEW, returns=CaseSerializer)
def get_case(call: Call, case: Case) -> Any:
    """Read a case with its members.

    The look is logged, as is any other answer that holds a whole case.
    """
    return case_detail(call, case)


@operation("PATCH cases/{case}/", EDIT, body=CaseChange, returns=CaseSerializer)
def change_case(call: Call, case: Case) -> Any:
    """Change a case's details or members."""
    stored = records_of(Case.objects.filter(pk=case.pk))[case.pk]
    record = replace(stored, **record_fields(call.body, stored.members))
    with noting_early_dates([case.pk]) as warnings:
        save_cases(actor=call.actor, records=[record], revision=call.body["revision"])
    return {**case_detail(call, case), "warnings": warnings}


@operation("GET cases/{case}/timeline/", VIEW, query=Paging, returns=EntryPage)
def get_case_timeline(call: Call, case: Case) -> Any:
    """List the trail's entries about a case, with their notes."""
    record_view(actor=call.actor, case=case)
    return entry_page(call, entries_for_case(case.pk), case_id=case.pk)
