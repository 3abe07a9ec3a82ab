"""A case's members, each with any number of languages and medical conditions."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

from django import forms
from django.utils import timezone

from annie.affiliates.fields import LongSelect
from annie.cases.conversion import member_values
from annie.records.cases import PRINCIPAL, PROFICIENCIES, Condition, Language, MemberRecord
from annie.records.field_types import Country, MemberField, OneOf, PastDate, Text, WholeNumber
from annie.records.member_fields import AGE_FIELDS, RELATIONSHIP, fields_in_order
from annie.records.names import NAME_FIELDS, NAME_KEYS
from annie.tenancy.scope import current_agency
from annie.ui.forms import DateInput
from annie.vocabulary.conditions import condition_name
from annie.vocabulary.countries import country_choices
from annie.vocabulary.languages import language_name

_UNKNOWN = ("", "Not recorded")


def _choice(label: str, choices: Iterable[tuple[str, str]]) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, required=False, choices=[_UNKNOWN, *choices])


def _skill(label: str) -> forms.ChoiceField:
    return _choice(label, ((each, each) for each in PROFICIENCIES))


class LanguageForm(forms.Form):
    name = forms.CharField(
        label="Language", max_length=100, widget=forms.TextInput({"list": "languages"})
    )
    speak, read, write = _skill("Speaks"), _skill("Reads"), _skill("Writes")
    native = forms.BooleanField(required=False)

    def clean_name(self) -> str:
        return language_name(self.cleaned_data["name"])


class ConditionForm(forms.Form):
    name = forms.CharField(
        label="Medical condition", max_length=200, widget=forms.TextInput({"list": "conditions"})
    )
    treatment_urgency = forms.CharField(
        required=False, max_length=30, widget=forms.TextInput({"list": "treatments"})
    )

    def clean_name(self) -> str:
        return condition_name(self.cleaned_data["name"])


class _Rows(forms.BaseFormSet):
    """A formset whose rows js/cases.js adds and removes."""

    deletion_widget = forms.HiddenInput

    def remaining_forms(self) -> list[Any]:
        return [
            form for form in self.forms if form.cleaned_data and not form.cleaned_data["DELETE"]
        ]

    def values(self) -> list[dict[str, Any]]:
        return [
            {name: value for name, value in form.cleaned_data.items() if name != "DELETE"}
            for form in self.remaining_forms()
        ]


def _rows(form: type[forms.Form], most: int, base: type[_Rows] = _Rows) -> Any:
    return forms.formset_factory(
        form, base, extra=0, can_delete=True, max_num=most, absolute_max=most
    )


def _not_in_future(day: date) -> None:
    if day > timezone.localdate():
        raise forms.ValidationError("This is in the future.")


def _form_field(field: MemberField) -> forms.Field:
    options: dict[str, Any] = {"label": field.label, "required": bool(field.unknown)}
    match field:
        case Text():
            return forms.CharField(max_length=field.max_length, **options)
        case OneOf():
            known = [(each, field.display(each)) for each in field.choices if each != field.unknown]
            return forms.ChoiceField(choices=[(field.unknown, _UNKNOWN[1]), *known], **options)
        case Country():
            return forms.ChoiceField(
                choices=lambda: [_UNKNOWN, *country_choices()], widget=LongSelect, **options
            )
        case PastDate():
            return forms.DateField(widget=DateInput, validators=[_not_in_future], **options)
        case WholeNumber():
            return forms.IntegerField(min_value=field.lowest, max_value=field.highest, **options)
    answers = forms.Select(choices=[_UNKNOWN, (True, "Yes"), (False, "No")])
    return forms.NullBooleanField(label=field.label, widget=answers)


class MemberForm(forms.Form):
    seq = forms.IntegerField(required=False, min_value=0, widget=forms.HiddenInput)

    def __init__(self, *args: Any, codes: Iterable[str], **kwargs: Any) -> None:
        """`codes` are the relationships in the stored case, which may be the agency's own."""
        super().__init__(*args, **{**kwargs, "empty_permitted": False})
        if current_agency().keeps_names:
            self.fields.update({field.name: _form_field(field) for field in NAME_FIELDS})
        order = fields_in_order("relationship", "birth_date", "sex", "nationality", "education")
        self.fields.update({field.name: _form_field(field) for field in order})
        known = {code: RELATIONSHIP.display(code) for code in (*RELATIONSHIP.value_labels, *codes)}
        known.pop("", None)
        self.fields["relationship"] = _choice(RELATIONSHIP.label, known.items())
        self.languages = self._part("languages", LanguageForm)
        self.conditions = self._part("conditions", ConditionForm)

    def age_fields(self) -> list[forms.BoundField]:
        """Return the fields that stand in for a birth date, which the page folds away."""
        return [self[field.name] for field in AGE_FIELDS]

    def main_fields(self) -> list[forms.BoundField]:
        apart = [*self.age_fields(), *self.name_fields()]
        return [field for field in self.visible_fields() if field not in apart]

    def uses_age_fields(self) -> bool:
        return any(field.value() not in (None, "") for field in self.age_fields())

    def _part(self, name: str, form: type[forms.Form]) -> Any:
        data, initial = self.data or None, self.initial.get(name)
        return _rows(form, 40)(data, prefix=self.add_prefix(name), initial=initial)

    def name_fields(self) -> list[forms.BoundField]:
        return [field for field in self.visible_fields() if field.name in NAME_KEYS]

    def is_valid(self) -> bool:
        return all([super().is_valid(), self.languages.is_valid(), self.conditions.is_valid()])


class _Members(_Rows):
    def is_valid(self) -> bool:
        # A formset asks each form only for its own errors, and not for its rows'.
        return super().is_valid() and all(form.is_valid() for form in self.remaining_forms())

    def records(self, stored: Sequence[MemberRecord]) -> tuple[MemberRecord, ...]:
        """A new member never takes the number of one who has just been removed."""
        last = max((member.seq for member in stored), default=0)
        records = []
        for form, values in zip(self.remaining_forms(), self.values(), strict=True):
            if values["seq"] is None:
                values["seq"] = last = last + 1
            # A form that was opened before names were switched on must not clear them.
            for key in NAME_KEYS:
                if form.add_prefix(key) not in form.data:
                    values.pop(key, None)
            languages = tuple(Language(**each) for each in form.languages.values())
            conditions = tuple(Condition(**each) for each in form.conditions.values())
            records.append(MemberRecord(**values, languages=languages, conditions=conditions))
        return tuple(records)


def member_forms(data: Any, stored: Sequence[MemberRecord] | None) -> Any:
    """For a new case, `stored` is None and the forms start with its principal applicant."""
    if stored is None:
        initial = [{"relationship": PRINCIPAL}]
    else:
        initial = [member_values(member) for member in stored]
    codes = [member.relationship for member in stored or ()]
    return _rows(MemberForm, 100, _Members)(
        data, prefix="members", initial=initial, form_kwargs={"codes": codes}
    )
