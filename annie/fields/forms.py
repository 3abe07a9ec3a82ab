from typing import Any

from django import forms

from annie.fields.models import FieldDefinition
from annie.records.own_fields import (
    HOLDER_LABELS,
    LONGEST_LABEL,
    TYPE_LABELS,
    WITH_CHOICES,
    Choice,
)


class _Lines(forms.CharField):
    def __init__(self, label: str, help_text: str) -> None:
        widget = forms.Textarea({"rows": 4, "dir": "auto"})
        super().__init__(label=label, help_text=help_text, required=False, widget=widget)

    def clean(self, value: Any) -> list[str]:
        return [line for line in super().clean(value).splitlines() if line.strip()]


def label_field(**options: Any) -> forms.CharField:
    widget = forms.TextInput({"dir": "auto"})
    return forms.CharField(label="Name", max_length=LONGEST_LABEL, widget=widget, **options)


def _listed() -> forms.BooleanField:
    return forms.BooleanField(label="Show it as a column in lists", required=False)


class NewFieldForm(forms.Form):
    label = label_field(help_text="A column with this header is read into it.")
    holder = forms.ChoiceField(
        label="Recorded for", choices=list(HOLDER_LABELS.items()), widget=forms.RadioSelect
    )
    type = forms.ChoiceField(
        help_text="The type cannot be changed later.",
        choices=list(TYPE_LABELS.items()),
        widget=forms.RadioSelect,
    )
    choices = _Lines("Choices", "One on each line, if the type has choices.")
    listed = _listed()


class FieldForm(forms.Form):
    label = label_field(help_text="Files that use a former name are still read.")
    listed = _listed()
    revision = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, data: Any, row: FieldDefinition) -> None:
        super().__init__(data, initial={name: getattr(row, name) for name in self.base_fields})
        self._choices = row.as_field().choices
        for place, choice in enumerate(self._choices, start=1):
            parts = {
                "name": forms.CharField(initial=choice.label, max_length=LONGEST_LABEL),
                "place": forms.IntegerField(initial=place),
                "retired": forms.BooleanField(initial=choice.retired),
            }
            for part, box in parts.items():
                box.required = False
                box.widget.attrs["aria-label"] = f"{part.capitalize()}: {choice.label}"
                self.fields[f"{part}-{choice.key}"] = box
        if row.type in WITH_CHOICES:
            self.fields["choices"] = _Lines("New choices (optional)", "One on each line.")

    def choice_rows(self) -> list[list[forms.BoundField]]:
        parts = ("name", "place", "retired")
        return [[self[f"{part}-{each.key}"] for part in parts] for each in self._choices]

    def values(self) -> dict[str, Any]:
        data = self.cleaned_data
        places = {each.key: place for place, each in enumerate(self._choices, start=1)}

        def order(key: str) -> tuple[int, int]:
            """A choice that is given another's place takes it, whichever way it moves."""
            wanted = data[f"place-{key}"] or places[key]
            return wanted, wanted - places[key]

        choices = [
            Choice(key, data[f"name-{key}"], data[f"retired-{key}"])
            for key in sorted(places, key=order)
        ]
        choices += [Choice("", label) for label in data.get("choices", ())]
        return {**{name: data[name] for name in self.base_fields}, "choices": choices}
