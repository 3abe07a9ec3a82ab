"""Forms that change a case's status, dates or constraints.

Each field is named after an argument of the service that the form calls.
"""

from django import forms
from django.utils import timezone

from annie.affiliates.fields import note_field
from annie.affiliates.models import Affiliate
from annie.cases.lookup import find_cases
from annie.cases.models import Case, Exclusion
from annie.cases.services.constraints import STATED_CAUSES
from annie.common.limits import max_length
from annie.tenancy.scope import current_agency
from annie.ui.forms import DateInput


class NoteForm(forms.Form):
    note = note_field("Note", required=False)


class ReasonForm(forms.Form):
    note = note_field("Reason")


class ArrivalForm(NoteForm):
    field_order = ["day"]
    day = forms.DateField(label="Arrival date", widget=DateInput, initial=timezone.localdate)


class RebookForm(NoteForm):
    field_order = ["to_former", "day"]
    to_former = forms.TypedChoiceField(
        label="Where to",
        choices=[("yes", "The former affiliate, if it has room"), ("no", "Wait for a new round")],
        coerce=lambda answer: answer == "yes",
        initial="yes",
        widget=forms.RadioSelect,
    )
    day = forms.DateField(
        label="New travel date (optional)",
        required=False,
        widget=DateInput,
        help_text="Room is looked for in this date's fiscal year.",
    )


class CorrectionForm(ReasonForm):
    field_order = ["day"]
    day = forms.DateField(
        label="True arrival date",
        required=False,
        widget=DateInput,
        help_text="Leave it empty if the family has not arrived. The case is then placed again.",
    )
    revision = forms.IntegerField(widget=forms.HiddenInput)


class TransferForm(forms.Form):
    reason = forms.ChoiceField(
        choices=lambda: [("", "Choose…"), *((r, r) for r in current_agency().override_reasons)],
        help_text="A transfer counts as an override, and supervisors are told.",
        error_messages={"required": "Choose a reason for this transfer."},
    )
    note = note_field(
        "More detail", required=False, help_text="Auditors see the reason but not the detail."
    )
    to = forms.ModelChoiceField(
        Affiliate.objects.all(), error_messages={"required": "Choose an affiliate."}
    )
    revision = forms.IntegerField(widget=forms.HiddenInput)


class TieForm(NoteForm):
    field_order = ["affiliate"]
    affiliate = forms.ModelChoiceField(
        Affiliate.objects.all(), label="Tied to", required=False, empty_label="Nowhere: a free case"
    )


class ExclusionForm(NoteForm):
    field_order = ["affiliate", "cause"]
    affiliate = forms.ModelChoiceField(
        Affiliate.objects.all(), label="Keep it from", empty_label="Choose an affiliate"
    )
    cause = forms.ChoiceField(
        label="Why",
        choices=[(cause.value, Exclusion.Cause(cause).label) for cause in STATED_CAUSES],
        widget=forms.RadioSelect,
    )


class CrossReferenceForm(NoteForm):
    field_order = ["other"]
    other = forms.CharField(label="The other case's number", max_length=max_length(Case, "number"))

    def clean_other(self) -> Case:
        number = self.cleaned_data["other"]
        if found := find_cases([number]).get(number):
            return Case.objects.get(pk=found.id)
        raise forms.ValidationError(f"There is no case {number}. Check it, or add that case first.")
