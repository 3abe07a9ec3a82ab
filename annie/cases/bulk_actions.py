"""What can be done to many cases at once, and how the result is told."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from django import forms
from django.utils import timezone

from annie.cases.forms import lifecycle
from annie.cases.labels import listed
from annie.cases.models import Case
from annie.cases.services import cancelling, closing, travel
from annie.common.formatting import counted

Status = Case.Status


@dataclass(frozen=True)
class Action:
    label: str
    applies_to: str  # completes "Only cases that …"
    statuses: Collection[str]
    lead: str
    form: type[forms.Form]
    service: Callable[..., Any]
    tell: Callable[[Any], list[str]]  # the result, then any warnings
    # Whether the travel date that the cases share should be offered as the form's `day`.
    offers: Callable[[date], bool] = lambda day: False


def _told(pattern: str) -> Callable[[int], list[str]]:
    return lambda count: [pattern.format(counted(count, "case"))]


def _dated(pattern: str) -> Callable[[travel.Dated], list[str]]:
    def tell(result: travel.Dated) -> list[str]:
        told = _told(pattern)(result.cases) if result.cases else ["Nothing needed to change."]
        if result.changed_year:
            told.append(
                f"That moves {counted(result.changed_year, 'case')} into the capacity of fiscal "
                f"year {result.fiscal_year}, because people count in the year they arrive."
            )
        return told

    return tell


def _rebooked(result: cancelling.Rebooked) -> list[str]:
    back, waiting = result.returned, result.waiting
    told = f"Rebooked {counted(len(back) + sum(map(len, waiting.values())), 'case')}."
    return [
        told + (f" Back at the former affiliate: {_numbers(back)}." if back else ""),
        *(
            f"Waiting for a round, because {cancelling.WHY_WAITING[why]}: {_numbers(cases)}."
            for why, cases in waiting.items()
        ),
    ]


def _numbers(cases: Sequence[Case]) -> str:
    return listed([case.number for case in cases])


ACTIONS = {
    "travel": Action(
        "Set travel date",
        "are placed and have not arrived",
        [Status.PLACED],
        "A case counts towards the fiscal year in which it travels.",
        lifecycle.TravelForm,
        travel.set_travel_date,
        _dated("Changed the travel date of {}."),
        offers=lambda day: True,
    ),
    "arrive": Action(
        "Record arrival",
        "are placed and have not arrived",
        [Status.PLACED],
        "Ages, the fiscal year and the day that outcomes fall due all follow from this date.",
        lifecycle.ArrivalForm,
        travel.record_arrival,
        _dated("Recorded the arrival of {}."),
        offers=lambda day: day <= timezone.localdate(),
    ),
    "cancel": Action(
        "Cancel",
        "are received or placed",
        cancelling.CANCELLABLE,
        "A cancelled case frees its capacity and leaves its round. You can rebook it later.",
        lifecycle.ReasonForm,
        cancelling.cancel_cases,
        _told("Cancelled {}."),
    ),
    "rebook": Action(
        "Rebook",
        "are cancelled",
        [Status.CANCELLED],
        "Urgent and longest-waiting cases get the room first. The rest wait for a round.",
        lifecycle.RebookForm,
        cancelling.rebook_cases,
        _rebooked,
    ),
    "close": Action(
        "Close",
        "have arrived and are still open",
        closing.CLOSABLE,
        "A closed case still counts towards its year. Annie stops asking for its outcomes.",
        lifecycle.NoteForm,
        closing.close_cases,
        _told("Closed {}."),
    ),
    "reopen": Action(
        "Reopen",
        "are closed",
        [Status.CLOSED],
        "Outcomes that are missing fall due again.",
        lifecycle.NoteForm,
        closing.reopen_cases,
        _told("Reopened {}."),
    ),
}
