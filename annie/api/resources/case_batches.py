"""What is done to many cases at once. Each answers with all of them, as they then stand."""

from collections.abc import Callable
from typing import Any

from rest_framework import serializers as s

from annie.api.framework.operations import Call, operation
from annie.api.framework.serializers import Answer, Body, Day, Ids, Note
from annie.api.resources.cases import EDIT, case_summaries
from annie.api.serializers.cases import CaseSummary, warnings
from annie.api.serializers.travel import FlightBody
from annie.cases.early_dates import noting_early_dates
from annie.cases.models import Case
from annie.cases.services import cancelling, closing, travel
from annie.common.queries import get_all_or_not_found

TAG = "Cases"


class CaseSummaryList(Answer):
    results = CaseSummary(many=True)
    warnings = warnings()


class Batch(Body):
    cases = Ids(help_text="Any in the wrong state are passed over, unless all are.")
    note = Note()


class Cancellation(Batch):
    note = Note(required=True)


class Rebooking(Batch):
    day = Day(allow_null=True, default=None, help_text="The new travel date.")
    to_former = s.BooleanField(default=True, help_text="False sends them to a new round.")


class Travel(FlightBody, Batch):
    day = Day(allow_null=True, help_text="Null removes the date, and any flight.")


class Arrival(Batch):
    day = Day()


@operation("POST cases/set-travel-date/", EDIT, body=Travel, returns=CaseSummaryList)
def set_travel_date(call: Call) -> Any:
    """Give placed cases a travel date.

    They then spend the capacity of that date's fiscal year. Each keeps its flight, airport or time
    if that is left out.
    """
    return _apply(call, travel.set_travel_date)


@operation("POST cases/record-arrival/", EDIT, body=Arrival, returns=CaseSummaryList)
def record_arrival(call: Call) -> Any:
    """Record that placed cases have arrived."""
    return _apply(call, travel.record_arrival)


@operation("POST cases/cancel/", EDIT, body=Cancellation, returns=CaseSummaryList)
def cancel_cases(call: Call) -> Any:
    """Cancel cases that have not arrived, and free their capacity."""
    return _apply(call, cancelling.cancel_cases)


@operation("POST cases/rebook/", EDIT, body=Rebooking, returns=CaseSummaryList)
def rebook_cases(call: Call) -> Any:
    """Bring back cancelled cases.

    Each returns to its former affiliate if it still fits there, and otherwise waits for a round.
    """
    return _apply(call, cancelling.rebook_cases)


@operation("POST cases/close/", EDIT, body=Batch, returns=CaseSummaryList)
def close_cases(call: Call) -> Any:
    """Close cases that have arrived."""
    return _apply(call, closing.close_cases)


@operation("POST cases/reopen/", EDIT, body=Batch, returns=CaseSummaryList)
def reopen_cases(call: Call) -> Any:
    """Reopen closed cases."""
    return _apply(call, closing.reopen_cases)


def _apply(call: Call, service: Callable[..., object]) -> Any:
    options = dict(call.body)
    ids = list(dict.fromkeys(options.pop("cases")))
    with noting_early_dates(ids) as noted:
        service(actor=call.actor, case_ids=ids, **options)
    cases = get_all_or_not_found(Case.objects, ids)
    return {"results": case_summaries([cases[pk] for pk in ids]), "warnings": noted}
