from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.safestring import SafeString

from annie.affiliates.fields import ListField, datalist, note_field
from annie.affiliates.lookalikes import Lookalikes
from annie.affiliates.models import MOST_CAPACITY, OLDEST_AGE, Affiliate, CapacityApproval, Service
from annie.affiliates.selectors import approved_capacity, requested_capacity
from annie.affiliates.services.capacity import Figure
from annie.common.limits import LONGEST_NOTE, max_length
from annie.fields.form_fields import OwnValuesForm
from annie.fields.selectors import own_fields
from annie.records.own_fields import Holder
from annie.tenancy.scope import current_agency
from annie.ui.bidi import isolated_text
from annie.vocabulary.countries import country_choices, country_name
from annie.vocabulary.languages import language_choices

_LISTS = ("languages", "nationalities", "medical_needs")
_CONTACT = ("city", "region", "contact_name", "contact_email", "contact_phone")


def _scope(label: str) -> forms.ChoiceField:
    choices = [("any", "Any"), ("listed", "Only those listed")]
    return forms.ChoiceField(label=label, choices=choices, widget=forms.RadioSelect, initial="any")


def _age_field(label: str, help_text: str) -> forms.IntegerField:
    return forms.IntegerField(
        label=label, help_text=help_text, required=False, min_value=0, max_value=OLDEST_AGE
    )


def _contact_field(name: str, label: str) -> forms.CharField:
    kind = forms.EmailField if name == "contact_email" else forms.CharField
    return kind(label=label, required=False, max_length=max_length(Affiliate, name))


class SupportsForm(OwnValuesForm):
    """What an affiliate supports, as the agency edits it and as its staff propose it."""

    languages_scope = _scope("Languages")
    languages = ListField(label="Languages it supports", suggestions="languages")
    nationalities_scope = _scope("Nationalities")
    nationalities = ListField(label="Nationalities it supports", suggestions="countries")
    medical_needs_scope = _scope("Medical needs")
    medical_needs = ListField(label="Medical needs it supports")
    single_parents = forms.BooleanField(label="Single parents", required=False, initial=True)
    large_families = forms.BooleanField(label="Large families", required=False, initial=True)
    revision = forms.IntegerField(required=False, widget=forms.HiddenInput)

    def __init__(self, data: Any, initial: dict[str, Any] | None) -> None:
        super().__init__(data, initial=initial)
        hosts = current_agency().host_languages_in_words
        self.fields["languages_scope"].help_text = f"{hosts} always counts as supported."

    @classmethod
    def initial_for(cls, affiliate: Affiliate) -> dict[str, Any]:
        stored = {name: getattr(affiliate, name, None) for name in cls.base_fields}
        scopes = {f"{name}_scope": "any" if stored[name] is None else "listed" for name in _LISTS}
        countries = [country_name(code) for code in affiliate.nationalities or ()]
        return {**stored, **scopes, "nationalities": countries}

    def supports(self) -> list[tuple[forms.BoundField, forms.BoundField]]:
        return [(self[f"{name}_scope"], self[name]) for name in _LISTS]

    def suggestions(self) -> list[SafeString]:
        countries = (name for _, name in country_choices())
        return [datalist("languages", language_choices()), datalist("countries", countries)]

    def values(self) -> dict[str, Any]:
        values = self.with_own_values(self.cleaned_data)
        for name in _LISTS:
            if values.pop(f"{name}_scope") == "any":
                values[name] = None
        return values


class AffiliateForm(SupportsForm):
    name = forms.CharField(
        max_length=max_length(Affiliate, "name"), widget=forms.TextInput({"dir": "auto"})
    )
    spellings = ListField(
        label="Other spellings (optional)",
        help_text="Old names and abbreviations that your files use for it.",
    )
    city = _contact_field("city", "City")
    region = _contact_field("region", "State or region")
    contact_name = _contact_field("contact_name", "Contact person")
    contact_email = _contact_field("contact_email", "Email")
    contact_phone = _contact_field("contact_phone", "Phone")
    # The user has confirmed that this name is a different affiliate's. Another is queried anew.
    distinct_name = forms.CharField(required=False)

    def __init__(self, data: Any, affiliate: Affiliate | None) -> None:
        super().__init__(data, initial=self.initial_for(affiliate) if affiliate else None)
        self.affiliate = affiliate
        self.add_own_fields(own_fields(Holder.AFFILIATE), affiliate.own_values if affiliate else {})
        self.lookalike: str | None = None

    def clean(self) -> None:
        name = " ".join(self.cleaned_data.get("name", "").split())
        if self.affiliate and name == self.affiliate.name:
            return
        other = Lookalikes(apart_from=self.affiliate).of(name)
        # An identical name needs no confirmation, because saving refuses it.
        if other and other.casefold() != name.casefold():
            self.lookalike = other
            if self.cleaned_data.get("distinct_name", "").split() != name.split():
                self.add_error(
                    "name",
                    f"Apart from punctuation, this already stands for “{isolated_text(other)}”.",
                )

    def contact(self) -> list[forms.BoundField]:
        return [self[name] for name in _CONTACT]

    def has_contact(self) -> bool:
        return any(field.value() for field in self.contact())

    def values(self) -> dict[str, Any]:
        return {name: value for name, value in super().values().items() if name != "distinct_name"}


class StatusForm(forms.Form):
    status = forms.ChoiceField(choices=Affiliate.Status.choices)


class ServiceForm(forms.Form):
    name = forms.CharField(
        max_length=max_length(Service, "name"), help_text="In the plural, such as “school seats”."
    )
    rule = forms.ChoiceField(
        label="How many a case needs", choices=Service.rule_labels, widget=forms.RadioSelect
    )
    age_from = _age_field("Youngest age", "Empty means no limit.")
    age_to = _age_field("Oldest age", "Someone of this age still counts.")
    retired = forms.BooleanField(
        label="Stop counting it", required=False, help_text="Its approved figures are kept."
    )


class CapacityForm(forms.Form):
    """A box for each affiliate and service. An empty one asks for nothing.

    A year that has no figures yet starts from those of the year before.
    """

    reference = forms.CharField(
        label="Reference (optional)",
        required=False,
        max_length=max_length(CapacityApproval, "reference"),
        help_text="The government's letter or approval number. Auditors can read it.",
    )
    reason = note_field("Reason", required=False, help_text="Needed to amend an approved figure.")

    def __init__(
        self, data: Any, year: int, affiliates: Sequence[Affiliate], services: Sequence[Service]
    ) -> None:
        super().__init__(data)
        self.year, self.affiliates, self.services = year, affiliates, services
        self.fields["reason"].label = "Reason"
        self._approved = approved_capacity(year)
        self._waiting = requested_capacity(year)
        keys = {(affiliate.pk, service.key) for affiliate in affiliates for service in services}
        untouched = keys.isdisjoint([*self._approved, *self._waiting])
        earlier = approved_capacity(year - 1) if untouched else {}
        self.starts_from = None if keys.isdisjoint(earlier) else year - 1
        for affiliate in affiliates:
            for service in services:
                self.fields[_field_name(affiliate, service)] = forms.IntegerField(
                    initial=earlier.get((affiliate.pk, service.key)),
                    required=False,
                    min_value=0,
                    max_value=MOST_CAPACITY,
                    widget=forms.NumberInput({"aria-label": f"{affiliate}: {service}"}),
                )

    def rows(self) -> list[tuple[Affiliate, list[dict[str, Any]]]]:
        def cell(affiliate: Affiliate, service: Service) -> dict[str, Any]:
            key = (affiliate.pk, service.key)
            return {
                "box": self[_field_name(affiliate, service)],
                "approved": self._approved.get(key),
                "waiting": self._waiting.get(key),
            }

        return [(each, [cell(each, s) for s in self.services]) for each in self.affiliates]

    def figures(self) -> list[Figure]:
        data = self.cleaned_data
        why = data.get("reference", ""), data.get("reason", "")
        return [
            Figure(affiliate, self.year, amount, service if service.pk else None, *why)
            for affiliate in self.affiliates
            for service in self.services
            if (amount := data.get(_field_name(affiliate, service))) is not None
        ]

    def clean(self) -> None:
        if self.errors:
            return
        figures = self.figures()
        if not figures:
            raise forms.ValidationError("Enter at least one figure.")
        amends = any(self._approved.get(f.key, f.amount) != f.amount for f in figures)
        if amends and not self.cleaned_data["reason"]:
            self.add_error("reason", "Say why an approved figure should change.")


class DecisionForm(forms.Form):
    decision = forms.ChoiceField(choices=[("approve", "Approve"), ("reject", "Reject")])
    note = forms.CharField(required=False, max_length=LONGEST_NOTE)


def _field_name(affiliate: Affiliate, service: Service) -> str:
    return f"figure-{affiliate.pk}-{service.key}"
