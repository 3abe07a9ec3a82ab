from collections.abc import Callable
from typing import Any

from rest_framework import serializers as s

from annie.affiliates.models import MOST_CAPACITY, Affiliate, CapacityApproval, Service
from annie.affiliates.selectors import capacity_requests, counted_services
from annie.affiliates.services import capacity
from annie.api.framework.operations import Call, operation
from annie.api.framework.pagination import Paging, filters_of, page, page_of
from annie.api.framework.serializers import (
    NULL_IS_PEOPLE,
    Answer,
    Body,
    FiscalYear,
    FreeText,
    Id,
    Ids,
    Moment,
    Named,
    Note,
    Revision,
    bounded,
    list_of,
    several,
)
from annie.api.framework.staleness import at_revision, revision_by_trail
from annie.api.serializers.queries import YearQuery
from annie.cases.ledger import ledger
from annie.common.limits import max_length
from annie.common.queries import get_all_or_not_found
from annie.placements.services import forecast
from annie.placements.year import own_forecast
from annie.tenancy.roles import Permission

TAG = "Capacity"
VIEW, APPROVE = Permission.VIEW_AFFILIATES, Permission.APPROVE_CAPACITY
REQUEST, PLAN = Permission.REQUEST_CAPACITY, Permission.PLAN_YEAR
_EXPECTED = "All who are expected in the year, those placed included. Null leaves it to Annie."


class Balance(Answer):
    affiliate = s.IntegerField()
    service = s.IntegerField(allow_null=True, help_text=NULL_IS_PEOPLE)
    fiscal_year = s.IntegerField()
    approved = s.IntegerField(source="of.approved", allow_null=True, help_text="Null is no limit.")
    floor = s.IntegerField(source="of.floor")
    ceiling = s.IntegerField(source="of.ceiling", allow_null=True)
    placed = s.IntegerField(source="of.placed", help_text="Those who have arrived included.")
    arrived = s.IntegerField(source="of.arrived")
    held = s.IntegerField(source="of.held", help_text="By rounds that are not yet approved.")
    remaining = s.IntegerField(source="of.remaining", allow_null=True, help_text="May be negative.")


class CapacityApprovalSerializer(Answer):
    id = s.IntegerField()
    affiliate = s.IntegerField(source="affiliate_id")
    service = s.IntegerField(source="service_id", allow_null=True, help_text=NULL_IS_PEOPLE)
    fiscal_year = s.IntegerField()
    amount = s.IntegerField()
    reference = s.CharField()
    reason = FreeText()
    state = s.ChoiceField(CapacityApproval.State.values)
    requested_by = Named(allow_null=True)
    requested_at = Moment()
    decided_by = Named(allow_null=True)
    decided_at = Moment(allow_null=True)
    decision_note = FreeText()


class ApprovalQuery(Paging):
    affiliate = Id(required=False)
    fiscal_year = FiscalYear(required=False)
    state = s.ChoiceField(CapacityApproval.State.values, required=False)


class Figure(Body):
    affiliate = Id()
    service = Id(allow_null=True, default=None, help_text=NULL_IS_PEOPLE)
    fiscal_year = FiscalYear()
    amount = bounded(0, MOST_CAPACITY)
    reference = Note(longest=max_length(CapacityApproval, "reference"))
    reason = Note()


class Figures(Body):
    figures = several(Figure, 5000)


class CapacityRequests(Body):
    approvals = Ids()


class CapacityDecision(CapacityRequests):
    note = Note()


class Forecast(Answer):
    fiscal_year = s.IntegerField()
    people = s.IntegerField(allow_null=True, help_text=_EXPECTED)
    revision = s.IntegerField()


class ForecastChange(Body):
    revision = Revision()
    people = bounded(0, forecast.MOST_PEOPLE, allow_null=True, help_text=_EXPECTED)


_Approvals = list_of(CapacityApprovalSerializer)


@operation("GET capacity/", VIEW, query=YearQuery, returns=list_of(Balance))
def get_capacity(call: Call) -> Any:
    """Read what is approved, spent and left of each service at each affiliate."""
    year = call.query["fiscal_year"]
    services = counted_services()
    rows = [
        {"affiliate": pk, "service": service.pk, "fiscal_year": year, "of": balances[service.key]}
        for pk, balances in ledger(year, list(Affiliate.objects.all()), services).items()
        for service in services
    ]
    return {"results": rows}


@operation(
    "GET capacity-approvals/",
    VIEW,
    query=ApprovalQuery,
    returns=page_of(CapacityApprovalSerializer),
)
def list_capacity_approvals(call: Call) -> Any:
    """List figures that were asked for. The last one approved binds."""
    return page(call, capacity_requests().filter(**filters_of(call)))


@operation("POST capacity-approvals/", REQUEST, body=Figures, returns=_Approvals, status=201)
def request_capacity(call: Call) -> Any:
    """Ask for new figures.

    One that already binds or already waits is passed over.
    """
    given = call.body["figures"]
    affiliates = get_all_or_not_found(Affiliate.objects, [each["affiliate"] for each in given])
    services = get_all_or_not_found(Service.objects, {each["service"] for each in given} - {None})
    for each in given:
        each.update(affiliate=affiliates[each["affiliate"]], service=services.get(each["service"]))
    figures = [capacity.Figure(**each) for each in given]
    return {"results": capacity.request_capacity(actor=call.actor, figures=figures)}


@operation("POST capacity-approvals/approve/", APPROVE, body=CapacityDecision, returns=_Approvals)
def approve_capacity(call: Call) -> Any:
    """Approve figures that someone else asked for."""
    return _decide(call, capacity.decide_capacity, approve=True, note=call.body["note"])


@operation("POST capacity-approvals/reject/", APPROVE, body=CapacityDecision, returns=_Approvals)
def reject_capacity(call: Call) -> Any:
    """Reject figures, with a note that says why."""
    return _decide(call, capacity.decide_capacity, approve=False, note=call.body["note"])


@operation("POST capacity-approvals/withdraw/", REQUEST, body=CapacityRequests, returns=_Approvals)
def withdraw_capacity(call: Call) -> Any:
    """Withdraw figures that you asked for, before anyone has decided them."""
    return _decide(call, capacity.withdraw_capacity)


@operation("GET forecasts/{fiscal_year}/", Permission.VIEW_REPORTS, returns=Forecast)
def get_forecast(call: Call, year: int) -> Any:
    """Read the agency's own figure for a year's arrivals."""
    return {"fiscal_year": year, "people": own_forecast(year), "revision": _revision_of(year)}


@operation("PUT forecasts/{fiscal_year}/", PLAN, body=ForecastChange, returns=Forecast)
def set_forecast(call: Call, year: int) -> Any:
    """Say how many people rounds should plan for in a year."""
    with at_revision(call, PLAN, "This forecast", lambda: _revision_of(year)) as values:
        forecast.set_forecast(actor=call.actor, fiscal_year=year, **values)
    return get_forecast(call, year)


def _revision_of(year: int) -> int:
    return revision_by_trail("forecast.changed", fiscal_year=year)


def _decide(call: Call, service: Callable[..., object], **options: Any) -> Any:
    found = get_all_or_not_found(CapacityApproval.objects, call.body["approvals"])
    service(actor=call.actor, requests=[*found.values()], **options)
    return {"results": capacity_requests().filter(pk__in=found).order_by("pk")}
