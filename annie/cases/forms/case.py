from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django import forms

from annie.affiliates.selectors import working_affiliates
from annie.cases.models import Case
from annie.common.limits import max_length
from annie.fields.form_fields import OwnValuesForm
from annie.records.cases import CaseRecord, MemberRecord
from annie.records.own_fields import OwnField
from annie.ui.forms import DateInput

_DETAILS = ("pool", "urgency", "allocated_on", "assurance_due")


class CaseForm(OwnValuesForm):
    """A stored case keeps its number here, and its tie is changed on its own page."""

    number = forms.CharField(label="Case number", max_length=max_length(Case, "number"))
    allocated_on = forms.DateField(label="Allocated on", required=False, widget=DateInput)
    assurance_due = forms.DateField(label="Assurance due", required=False, widget=DateInput)
    urgency = forms.CharField(
        label="Urgency code",
        max_length=max_length(Case, "urgency"),
        initial="NOR",
        help_text="Any but NOR is urgent.",
    )
    affiliate = forms.ModelChoiceField(
        working_affiliates(),
        label="Tied to",
        required=False,
        empty_label="Nowhere: a free case",
    )
    pool = forms.CharField(
        label="Pool (optional)",
        required=False,
        max_length=max_length(Case, "pool"),
        help_text="As allocated, such as Geo.",
    )
    revision = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(
        self,
        data: Any,
        stored: CaseRecord | None,
        revision: int | None,
        own_fields: Sequence[OwnField],
    ) -> None:
        initial = {name: getattr(stored, name) for name in _DETAILS} if stored else {}
        super().__init__(data, initial={**initial, "revision": revision})
        self._stored = stored
        self.add_own_fields(own_fields, stored.own_values if stored else {})
        for name in ("number", "affiliate") if stored else ("revision",):
            del self.fields[name]

    def clean_urgency(self) -> str:
        typed: str = self.cleaned_data["urgency"]
        return "NOR" if typed.casefold() in ("nor", "normal") else typed

    def record(self, members: tuple[MemberRecord, ...]) -> CaseRecord:
        data = self.with_own_values(self.cleaned_data)
        tie = data.get("affiliate")
        base = self._stored or CaseRecord(
            data["number"], (), free=tie is None, affiliate=tie.name if tie else ""
        )
        details = {name: data[name] for name in _DETAILS}
        details["pool"] = details["pool"] or ("Free" if base.free else "Tied")
        return replace(base, members=members, own_values=data["own_values"], **details)
