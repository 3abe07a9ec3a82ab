from typing import Any

from django import forms

from annie.privacy.services.retention import YEARS


class ConfirmationForm(forms.Form):
    confirmation = forms.CharField(max_length=300, widget=forms.TextInput({"autocomplete": "off"}))

    def __init__(self, data: Any, expected: str) -> None:
        super().__init__(data)
        field = self.fields["confirmation"]
        field.label = f"Type “{expected}” to confirm"
        field.error_messages["required"] = f"{field.label}."


class YearsForm(forms.Form):
    years = forms.IntegerField(
        label="Years to keep a case",
        help_text="Counted from its arrival, or from its cancellation.",
        min_value=YEARS[0],
        max_value=YEARS[-1],
    )
