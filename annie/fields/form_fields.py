"""The form field for each type of field, and the part of a form that holds the agency's own."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.html import format_html
from django.utils.safestring import SafeString

from annie.records import field_types as types
from annie.records.own_fields import OwnField
from annie.ui.forms import DateInput

NOT_RECORDED = ("", "Not recorded")


class _TickBoxes(forms.CheckboxSelectMultiple):
    """A hidden input tells a list with no tick from a page that never showed the list."""

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        boxes = super().render(name, value, attrs, renderer)
        return format_html('{}<input type="hidden" name="{}-shown" value="1">', boxes, name)

    def value_omitted_from_data(self, data: Any, files: Any, name: str) -> bool:
        return name not in data and f"{name}-shown" not in data


def _not_in_future(day: date) -> None:
    if day > timezone.localdate():
        raise forms.ValidationError("This is in the future.")


def form_field(field: types.MemberField) -> forms.Field:
    options: dict[str, Any] = {"label": field.label, "required": bool(field.unknown)}
    match field:
        case types.Text():
            return forms.CharField(max_length=field.max_length, **options)
        case types.SeveralOf():
            choices = list(field.value_labels.items())
            return forms.MultipleChoiceField(choices=choices, widget=_TickBoxes, **options)
        case types.OneOf():
            known = [(each, field.display(each)) for each in field.choices if each != field.unknown]
            unknown = (field.unknown or "", NOT_RECORDED[1])
            return forms.ChoiceField(choices=[unknown, *known], **options)
        case types.PastDate():
            return forms.DateField(widget=DateInput, validators=[_not_in_future], **options)
        case types.WholeNumber():
            return forms.IntegerField(min_value=field.lowest, max_value=field.highest, **options)
        case types.Number():
            most = types.LARGEST_NUMBER
            return forms.FloatField(min_value=-most, max_value=most, **options)
    answers = forms.Select(choices=[NOT_RECORDED, (True, "Yes"), (False, "No")])
    return forms.NullBooleanField(label=field.label, widget=answers)


class OwnValuesForm(forms.Form):
    """A base for the form of a member, a case or an affiliate."""

    def add_own_fields(self, fields: Sequence[OwnField], stored: Mapping[str, Any]) -> None:
        self._own_fields = fields
        for field in fields:
            value = self.initial[field.name] = stored.get(field.key)
            box = self.fields[field.name] = form_field(field.declared)
            if isinstance(box, forms.ChoiceField):
                # A retired choice is offered only where it is held, so that saving keeps it.
                held = value if isinstance(value, list) else [value]
                gone = {each.key for each in field.choices if each.retired}.difference(held)
                offered: Any = box.choices
                box.choices = [pair for pair in offered if pair[0] not in gone]

    def own_inputs(self) -> list[forms.BoundField]:
        return [self[field.name] for field in self._own_fields]

    def with_own_values(self, values: Mapping[str, Any]) -> dict[str, Any]:
        """Gather cleaned values under `own_values`. A field that the page lacked keeps its own."""
        rest, own = dict(values), {}
        for field, box in zip(self._own_fields, self.own_inputs(), strict=True):
            value = rest.pop(field.name)
            if not box.field.widget.value_omitted_from_data(self.data, {}, box.html_name):
                own[field.key] = value
        return {**rest, "own_values": own}
