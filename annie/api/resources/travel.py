"""Flights and the calendar of arrivals. The affiliate scope narrows every query."""

from typing import Any

from rest_framework import serializers as s

from annie.api.framework.operations import Call, operation
from annie.api.framework.pagination import Paging, filters_of, page, page_of
from annie.api.framework.serializers import Answer, Day, Id, Moment
from annie.api.serializers.cases import warnings
from annie.api.serializers.travel import FlightBody, LocalTime
from annie.cases.early_dates import noting_early_dates
from annie.cases.models import Case
from annie.cases.services import flights
from annie.cases.services.browsing import record_browsing
from annie.cases.services.notes import record_view
from annie.referrals.selectors import families, find_family
from annie.tenancy.roles import Permission

TAG = "Referrals"
VIEW = Permission.VIEW_FAMILIES


class Journey(Answer):
    day = s.DateField(allow_null=True)
    flight = s.CharField()
    airport = s.CharField()
    time = LocalTime()


class FamilyTravel(Answer):
    case = s.IntegerField(source="pk")
    number = s.CharField()
    affiliate = s.IntegerField(source="affiliate_id")
    size = s.IntegerField()
    arrived_on = s.DateField(allow_null=True)
    travel = Journey()
    before = Journey(source="travel_before", allow_null=True, help_text="Until its last change.")
    changed_at = Moment(source="travel_changed_at", allow_null=True)


class SavedTravel(Answer):
    result = FamilyTravel()
    warnings = warnings()


class TravelQuery(Paging):
    affiliate = Id(required=False)
    travel_from = Day(required=False, source="travel_on__gte")
    travel_to = Day(required=False, source="travel_on__lte")
    changed_since = Moment(required=False, source="travel_changed_at__gte")


class NewTravel(FlightBody):
    day = Day(allow_null=True, required=False, help_text="Null cancels the flight too.")


@operation("GET travel/", VIEW, query=TravelQuery, returns=page_of(FamilyTravel))
def list_travel(call: Call) -> Any:
    """List families' travel, with what last changed. An affiliate's staff get only their own."""
    record_browsing(actor=call.actor, where="the calendar of arrivals", permission=VIEW)
    known = families().exclude(travel_on=None, travel_changed_at=None)
    return page(call, known.filter(**filters_of(call)))


@operation(
    "PATCH families/{family}/travel/", Permission.RECORD_TRAVEL, body=NewTravel, returns=SavedTravel
)
def change_travel(call: Call, case: Case) -> Any:
    """Book, move or cancel a placed family's travel. What is left out is kept."""
    record_view(actor=call.actor, case=case)
    with noting_early_dates([case.pk]) as noted:
        flights.record_travel(actor=call.actor, travel={case.pk: call.body})
    return {"result": find_family(case.pk), "warnings": noted}
