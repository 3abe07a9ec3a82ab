"""The forms of supports and counted services that rest on a field."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.safestring import SafeString

from annie.affiliates.fields import ListField, datalist
from annie.affiliates.forms import ServiceForm
from annie.affiliates.models import Affiliate, Service, SupportDefinition
from annie.affiliates.selectors import matchable_fields
from annie.common.limits import max_length
from annie.fields.models import FieldDefinition
from annie.records.criteria import NATIONALITY, NO, YES, MatchField, choice_keys
from annie.records.field_types import LARGEST_NUMBER
from annie.records.own_fields import FieldType, Holder, OwnField


def _number(label: str, help_text: str = "") -> forms.FloatField:
    limits: dict[str, Any] = {"min_value": -LARGEST_NUMBER, "max_value": LARGEST_NUMBER}
    return forms.FloatField(label=label, help_text=help_text, required=False, **limits)


class FieldChoiceForm(forms.Form):
    """Asks for a field, and has a box of values for each. A script shows the chosen field's."""

    def add_field_choice(self, label: str, values_label: str, name: str, values: list[str]) -> None:
        every = matchable_fields().values()
        self.sources = {each.name: each for each in every if not each.retired or each.name == name}
        groups = [
            (title, [(s.name, s.label) for s in self.sources.values() if s.holder == holder])
            for holder, title in ((Holder.CASE, "Of the case"), (Holder.MEMBER, "Of its members"))
        ]
        self.fields["field"] = forms.ChoiceField(
            label=label, choices=[("", "Choose a field…"), *groups], required=False, initial=name
        )
        for source in self.sources.values():
            if not source.is_number:
                box = _values_box(source, values_label, values if source.name == name else None)
                self.fields[f"values_{source.name}"] = box

    def value_boxes(self) -> list[tuple[str, forms.BoundField]]:
        return [(name, self[f"values_{name}"]) for name, s in self.sources.items() if s.choices]

    def number_fields(self) -> str:
        return " ".join(name for name, source in self.sources.items() if source.is_number)

    def countries(self) -> SafeString:
        return datalist("countries", self.sources[NATIONALITY].choices.values())

    def chosen_values(self) -> list[str]:
        return list(self.cleaned_data.get(f"values_{self.cleaned_data['field']}", []))

    def show_refusal(self, name: str | None, message: str) -> None:
        name = f"values_{self.cleaned_data['field']}" if name == "values" else name
        self.add_error(name if name in self.fields else None, message)


def _values_box(source: MatchField, label: str, values: list[str] | None) -> forms.Field:
    if source.name == NATIONALITY:
        names = source.labels(values or ())
        return ListField(label=label.format(source.label), suggestions="countries", initial=names)
    return forms.MultipleChoiceField(
        label=label.format(source.label),
        choices=list(source.choices.items()),
        initial=values or [YES] * (source.type == FieldType.YES_NO),
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )


class CountedServiceForm(FieldChoiceForm, ServiceForm):
    at_least = _number("Counts from", "Empty means no limit.")
    at_most = _number("Counts up to", "This number still counts.")

    def __init__(self, data: Any, service: Service | None) -> None:
        row = service or Service()
        super().__init__(data, initial={name: getattr(row, name) for name in self.base_fields})
        self.add_field_choice("Field", "Counts when “{}” is", row.field, row.values)
        if service is None:
            del self.fields["retired"]

    def values(self) -> dict[str, Any]:
        """Leave out what was typed into boxes that the chosen rule or field then hid."""
        data = self.cleaned_data
        given = {name: data[name] for name in ServiceForm.base_fields if name in data}
        if data["rule"] in Service.BY_FIELD:
            given["field"] = data["field"]
        if data["rule"] in Service.BY_CRITERION:
            values = self.chosen_values()
            ends = {name: None if values else data[name] for name in ("at_least", "at_most")}
            given |= {"values": values, **ends}
        return given


class SupportForm(FieldChoiceForm):
    name = forms.CharField(
        label="A case that needs",
        max_length=max_length(SupportDefinition, "name"),
        widget=forms.TextInput({"placeholder": "step-free access", "dir": "auto"}),
    )
    retired = forms.BooleanField(
        label="Stop applying it", required=False, help_text="What affiliates offer is kept."
    )
    revision = forms.IntegerField(required=False, widget=forms.HiddenInput)

    def __init__(self, data: Any, support: SupportDefinition | None) -> None:
        row = support or SupportDefinition()
        super().__init__(data, initial={name: getattr(row, name) for name in self.base_fields})
        self.add_field_choice(
            "The need is recorded in", "It is needed when “{}” is", row.field, list(row.values)
        )
        self.fields["field"].disabled = support is not None
        if support:
            return
        del self.fields["retired"]
        types = (FieldType.YES_NO, FieldType.CHOICES, FieldType.NUMBER)
        usable = FieldDefinition.objects.filter(
            holder=Holder.AFFILIATE, type__in=types, retired=False
        )
        if usable.exists():
            self.fields["offered_in"] = forms.ModelChoiceField(
                usable,
                label="What each affiliate offers is recorded in",
                empty_label="A new field, which I will fill in next",
                required=False,
            )


class OffersForm(forms.Form):
    """A box for each affiliate. Only those that the user changed are saved."""

    def __init__(self, data: Any, field: OwnField, affiliates: Sequence[Affiliate]) -> None:
        super().__init__(data)
        self._field = field
        self._affiliates = {f"offer_{each.pk}": each for each in affiliates}
        for name, affiliate in self._affiliates.items():
            box = self.fields[name] = _offer_box(field, affiliate.own_values.get(field.key))
            # The page carries what it showed, so that a colleague's later change is not undone.
            box.label, box.show_hidden_initial = affiliate.name, True

    def offers(self) -> dict[Affiliate, Any]:
        given = {name: self.cleaned_data[name] for name in self.changed_data}
        if self._field.type == FieldType.YES_NO:
            given = {name: value == YES if value else None for name, value in given.items()}
        return {self._affiliates[name]: value for name, value in given.items()}


def _offer_box(field: OwnField, offer: Any) -> forms.Field:
    if field.type == FieldType.NUMBER:
        box = _number("")
        box.initial = offer
        return box
    if field.type == FieldType.YES_NO:
        return forms.ChoiceField(
            choices=[(YES, "Offered"), (NO, "Not offered"), ("", "Blank")],
            initial="".join(choice_keys(offer)),
            widget=forms.RadioSelect,
            required=False,
        )
    shown = [(c.key, c.label) for c in field.choices if not c.retired or c.key in (offer or ())]
    return forms.MultipleChoiceField(
        choices=shown, initial=offer, widget=forms.CheckboxSelectMultiple, required=False
    )
