"""The actions that apply to many cases at once, and the messages that report their results."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from django import forms
from django.utils import timezone

from annie.cases.forms import lifecycle
from annie.cases.forms.travel import TravelForm
from annie.cases.labels import listed
from annie.cases.models import Case
from annie.cases.services import cancelling, closing, travel
from annie.common.formatting import counted

Status = Case.Status


@dataclass(frozen=True)
class BulkAction:
    label: str
    applies_to: str  # It completes the sentence "Only cases that …".
    statuses: Collection[str]
    lead: str
    form: type[forms.Form]
    service: Callable[..., Any]
    messages: Callable[[Any], list[str]]  # It gives the result first, then any warnings.
    # Whether the travel date that the cases share should be offered as the form's `day`.
    prefills_day: Callable[[date], bool] = lambda day: False


def _count_message(pattern: str) -> Callable[[int], list[str]]:
    return lambda count: [pattern.format(counted(count, "case"))]


def _date_messages(pattern: str) -> Callable[[travel.DateChange], list[str]]:
    def messages(result: travel.DateChange) -> list[str]:
        lines = (
            _count_message(pattern)(result.cases) if result.cases else ["Nothing needed to change."]
        )
        if result.changed_year:
            lines.append(
                f"That moves {counted(result.changed_year, 'case')} into the capacity of fiscal "
                f"year {result.fiscal_year}, because people count in the year they arrive."
            )
        return lines

    return messages


def _rebooking_messages(result: cancelling.Rebooked) -> list[str]:
    back, waiting = result.returned, result.waiting
    summary = f"Rebooked {counted(len(back) + sum(map(len, waiting.values())), 'case')}."
    return [
        summary + (f" Back at the former affiliate: {_numbers(back)}." if back else ""),
        *(
            f"Waiting for a round, because {cancelling.WHY_WAITING[why]}: {_numbers(cases)}."
            for why, cases in waiting.items()
        ),
    ]


def _numbers(cases: Sequence[Case]) -> str:
    return listed([case.number for case in cases])


ACTIONS = {
    "travel": BulkAction(
        "Set travel date",
        "are placed and have not arrived",
        [Status.PLACED],
        "A case counts towards the fiscal year in which it travels.",
        TravelForm,
        travel.set_travel_date,
        _date_messages("Changed the travel date of {}."),
        prefills_day=lambda day: True,
    ),
    "arrive": BulkAction(
        "Record arrival",
        "are placed and have not arrived",
        [Status.PLACED],
        "Ages, the fiscal year and the day that outcomes fall due all follow from this date.",
        lifecycle.ArrivalForm,
        travel.record_arrival,
        _date_messages("Recorded the arrival of {}."),
        prefills_day=lambda day: day <= timezone.localdate(),
    ),
    "cancel": BulkAction(
        "Cancel",
        "are received or placed",
        cancelling.CANCELLABLE,
        "A cancelled case frees its capacity and leaves its round. You can rebook it later.",
        lifecycle.ReasonForm,
        cancelling.cancel_cases,
        _count_message("Cancelled {}."),
    ),
    "rebook": BulkAction(
        "Rebook",
        "are cancelled",
        [Status.CANCELLED],
        "Urgent and longest-waiting cases get the room first. The rest wait for a round.",
        lifecycle.RebookForm,
        cancelling.rebook_cases,
        _rebooking_messages,
    ),
    "close": BulkAction(
        "Close",
        "have arrived and are still open",
        closing.CLOSABLE,
        "A closed case still counts towards its year. Annie stops asking for its outcomes.",
        lifecycle.NoteForm,
        closing.close_cases,
        _count_message("Closed {}."),
    ),
    "reopen": BulkAction(
        "Reopen",
        "are closed",
        [Status.CLOSED],
        "Outcomes that are missing fall due again.",
        lifecycle.NoteForm,
        closing.reopen_cases,
        _count_message("Reopened {}."),
    ),
}
