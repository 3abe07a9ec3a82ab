"""The form for a travel date and its flight, for one case or many."""

from collections.abc import Collection
from typing import Any

from django import forms

from annie.cases.forms.lifecycle import NoteForm
from annie.cases.models import Case
from annie.common.batches import batches
from annie.records.travel import FLIGHT_DETAILS, LONGEST
from annie.ui.forms import DateInput


class TimeInput(forms.TimeInput):
    input_type = "time"


class TravelForm(NoteForm):
    field_order = ["day", "flight", "airport", "time"]
    day = forms.DateField(
        label="Travel date",
        required=False,
        widget=DateInput,
        help_text="Empty removes the date, and cancels any flight.",
    )
    flight = forms.CharField(
        label="Flight (optional)", required=False, max_length=LONGEST["flight"]
    )
    airport = forms.CharField(
        label="Arrival airport (optional)", required=False, max_length=LONGEST["airport"]
    )
    time = forms.TimeField(
        label="Landing time (optional)",
        required=False,
        widget=TimeInput(format="%H:%M"),
        help_text="Local to the airport, as on the ticket.",
    )

    def offer_flight_of(self, case_ids: Collection[int]) -> None:
        """Fill in what the cases share. Where they differ, an empty box keeps each one's own."""
        stored = {
            row
            for ids in batches(case_ids)
            for row in Case.objects.filter(pk__in=ids).values_list(
                "flight", "airport", "travel_time"
            )
        }
        for name, values in zip(FLIGHT_DETAILS, zip(*stored, strict=True), strict=True):
            if len(set(values)) == 1:
                self.initial[name] = values[0]
            else:
                self.fields[name].help_text = "The cases differ. Empty keeps what each one has."

    def clean(self) -> dict[str, Any]:
        """Pass on only the details that were changed, so that the others are kept."""
        return {
            name: value
            for name, value in self.cleaned_data.items()
            if name not in FLIGHT_DETAILS or (name in self.data and name in self.changed_data)
        }
