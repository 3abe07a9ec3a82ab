"""A case's members, each with any number of languages and medical conditions."""

from collections.abc import Iterable, Mapping, Sequence
from copy import deepcopy
from typing import Any

from django import forms

from annie.affiliates.fields import LongSelect
from annie.cases.conversion import member_values
from annie.fields.form_fields import NOT_RECORDED, OwnValuesForm, form_field
from annie.records.cases import PRINCIPAL, PROFICIENCIES, Condition, Language, MemberRecord
from annie.records.field_types import Country, MemberField
from annie.records.host_languages import field_keys, with_speaking
from annie.records.member_fields import AGE_FIELDS, RELATIONSHIP, fields_in_order
from annie.records.names import NAME_FIELDS, NAME_KEYS
from annie.records.own_fields import OwnField
from annie.tenancy.scope import current_agency
from annie.vocabulary.conditions import condition_name
from annie.vocabulary.countries import country_choices
from annie.vocabulary.languages import ENGLISH, language_name


def _choice(label: str, choices: Iterable[tuple[str, str]]) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, required=False, choices=[NOT_RECORDED, *choices])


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


def _form_field(field: MemberField) -> forms.Field:
    if not isinstance(field, Country):
        return form_field(field)
    return forms.ChoiceField(
        label=field.label,
        required=False,
        choices=lambda: [NOT_RECORDED, *country_choices()],
        widget=LongSelect,
    )


class MemberForm(OwnValuesForm):
    seq = forms.IntegerField(required=False, min_value=0, widget=forms.HiddenInput)

    def __init__(
        self,
        *args: Any,
        codes: Iterable[str],
        own_fields: Sequence[OwnField],
        stored: Mapping[str, MemberRecord],
        **kwargs: Any,
    ) -> None:
        """`codes` are the relationships in the stored case, which may be the agency's own."""
        super().__init__(*args, **{**kwargs, "empty_permitted": False})
        if current_agency().keeps_names:
            self.fields.update({field.name: _form_field(field) for field in NAME_FIELDS})
        order = fields_in_order("relationship", "birth_date", "sex", "nationality", "education")
        self.fields.update({field.name: _form_field(field) for field in order})
        known = {code: RELATIONSHIP.display(code) for code in (*RELATIONSHIP.value_labels, *codes)}
        known.pop("", None)
        self.fields["relationship"] = _choice(RELATIONSHIP.label, known.items())
        member = stored.get(str(self["seq"].value()))
        self.add_own_fields(own_fields, member.own_values if member else {})
        self._ask_about_host_languages()
        self.languages = self._part("languages", LanguageForm)
        self.conditions = self._part("conditions", ConditionForm)

    def _ask_about_host_languages(self) -> None:
        hosts = current_agency().host_languages
        speaks = {
            each["name"]: each["speak"] != "None" for each in self.initial.get("languages", ())
        }
        self.host_keys = field_keys(hosts)
        for name, key in self.host_keys.items():
            self.fields[key] = question = deepcopy(self.fields["english"])
            question.label, question.initial = f"Speaks {name}", speaks.get(name)
        # The field stays in the form, so that saving keeps a recorded no.
        if ENGLISH not in hosts and not self.initial.get("english"):
            self.fields["english"].widget = forms.HiddenInput()

    def language_records(self) -> tuple[Language, ...]:
        """Return the rows of languages, with any changed answer about a host language on top."""
        languages = tuple(Language(**each) for each in self.languages.values())
        for name, key in self.host_keys.items():
            if key not in self.changed_data or self.add_prefix(key) not in self.data:
                continue
            if (speaks := self.cleaned_data[key]) is None:
                languages = tuple(each for each in languages if each.name != name)
            else:
                languages = with_speaking(languages, name, "" if speaks else "None")
        return languages

    def age_fields(self) -> list[forms.BoundField]:
        """Return the fields that stand in for a birth date, which the page folds away."""
        return [self[field.name] for field in AGE_FIELDS]

    def main_fields(self) -> list[forms.BoundField]:
        apart = [*self.age_fields(), *self.name_fields(), *self.own_inputs()]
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
        for form, cleaned in zip(self.remaining_forms(), self.values(), strict=True):
            values = form.with_own_values(cleaned)
            if values["seq"] is None:
                values["seq"] = last = last + 1
            # A form that was opened before names were switched on must not clear them.
            for key in NAME_KEYS:
                if form.add_prefix(key) not in form.data:
                    values.pop(key, None)
            for key in form.host_keys.values():
                del values[key]
            languages = form.language_records()
            conditions = tuple(Condition(**each) for each in form.conditions.values())
            records.append(MemberRecord(**values, languages=languages, conditions=conditions))
        return tuple(records)


def member_forms(
    data: Any, stored: Sequence[MemberRecord] | None, own_fields: Sequence[OwnField]
) -> Any:
    """For a new case, `stored` is None and the forms start with its principal applicant."""
    if stored is None:
        initial = [{"relationship": PRINCIPAL}]
    else:
        initial = [member_values(member) for member in stored]
    codes = [member.relationship for member in stored or ()]
    by_seq = {str(member.seq): member for member in stored or ()}
    return _rows(MemberForm, 100, _Members)(
        data,
        prefix="members",
        initial=initial,
        form_kwargs={"codes": codes, "own_fields": own_fields, "stored": by_seq},
    )
