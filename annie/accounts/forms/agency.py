import calendar
from decimal import Decimal
from functools import cache
from importlib.resources import files
from typing import Any, cast

from django import forms

from annie.accounts.services.agencies import SETTINGS, time_zones
from annie.records.host_languages import names_in
from annie.tenancy.models import Agency

_PERCENTAGES = ("max_fill", "min_fill")
_ASK = ("", "Ask each time")


def _bounded(name: str, label: str, help_text: str = "") -> forms.IntegerField:
    """Build an integer field with the same limits as the Agency field of that name."""
    validators = cast(Any, Agency._meta.get_field(name)).validators
    low, high = (each.limit_value for each in validators[:2])
    scale = 100 if name in _PERCENTAGES else 1
    return forms.IntegerField(
        label=label, help_text=help_text, min_value=low * scale, max_value=high * scale
    )


@cache
def _zones_in_use() -> frozenset[str]:
    """Return the time zones, leaving out obsolete aliases."""
    table = (files("tzdata") / "zoneinfo" / "zone.tab").read_text(encoding="utf-8")
    return time_zones() & {"UTC", *table.split()}


class SettingsForm(forms.Form):
    name = forms.CharField(label="Agency name", max_length=150)
    time_zone = forms.ChoiceField()
    fiscal_year_starts = forms.TypedChoiceField(
        label="Fiscal year starts in", choices=list(enumerate(calendar.month_name))[1:], coerce=int
    )
    working_age_from = _bounded("working_age_from", "Working age from")
    working_age_to = _bounded("working_age_to", "Working age up to")
    large_family_size = _bounded("large_family_size", "A large family", "This many people or more.")
    outcome_days = _bounded("outcome_days", "Outcomes are due", "Days after arrival.")
    host_languages = forms.CharField(
        help_text="Spoken where you settle families. Separate several with commas. A change "
        "recounts who needs language classes, and calls for a new scorer.",
        max_length=200,
        required=False,
    )
    max_fill = _bounded("max_fill", "Most fill (%)", "Of approved capacity, in any round.")
    min_fill = _bounded("min_fill", "Least fill (%)", "Each affiliate's aim for the year.")
    override_reasons = forms.CharField(
        label="Reasons for an override",
        help_text="One on each line. Auditors see them beside a case number, so keep them general.",
        widget=forms.Textarea({"rows": 7}),
    )
    objection_contact = forms.CharField(
        label="Where a family can object (optional)",
        help_text="Printed on each family's page, such as a phone number and opening hours. "
        "Without it, the page points to their caseworker.",
        max_length=1000,
        widget=forms.Textarea({"rows": 2}),
        required=False,
    )
    allow_self_approval = forms.BooleanField(
        label="Let supervisors approve their own work",
        help_text="For an agency too small for a second pair of eyes.",
        required=False,
    )
    require_two_step = forms.BooleanField(
        label="Require two-step sign-in",
        help_text="Every member, you included, must set up an authenticator app before going on.",
        required=False,
    )
    keeps_names = forms.BooleanField(
        label="Keep names and contact details",
        help_text="Only those who work on a case see them. Switching this off hides those that "
        "are stored, until it is switched on again or a supervisor erases them.",
        required=False,
    )
    uses_referrals = forms.BooleanField(
        label="Keep track of affiliates' answers",
        help_text="Shows each approved case's referral, for its affiliate to accept or decline.",
        required=False,
    )
    referral_days = _bounded("referral_days", "An answer is due", "Days after the referral.")
    date_order = forms.ChoiceField(
        label="Dates such as 03/04/2026",
        choices=[_ASK, ("mdy", "Month first: 4 March"), ("dmy", "Day first: 3 April")],
        required=False,
    )
    country_scheme = forms.ChoiceField(
        label="Country codes",
        choices=[
            _ASK,
            ("fips", "FIPS: IZ is Iraq"),
            ("iso", "ISO: IQ is Iraq"),
            ("unhcr", "UNHCR: SUD is Sudan"),
        ],
        required=False,
    )

    def __init__(self, data: Any, agency: Agency) -> None:
        initial = {name: getattr(agency, name) for name in SETTINGS}
        initial |= {name: int(initial[name] * 100) for name in _PERCENTAGES}
        initial["override_reasons"] = "\n".join(agency.override_reasons)
        initial["host_languages"] = ", ".join(agency.host_languages)
        super().__init__(data, initial=initial)
        self.fields["referral_days"].required = False
        cast(forms.ChoiceField, self.fields["time_zone"]).choices = [
            (zone, zone.replace("_", " ")) for zone in sorted({*_zones_in_use(), agency.time_zone})
        ]

    def settings(self) -> dict[str, Any]:
        values = dict(self.cleaned_data)
        if values["referral_days"] is None:
            del values["referral_days"]
        values |= {name: Decimal(values[name]).scaleb(-2) for name in _PERCENTAGES}
        lines = (line.strip() for line in values["override_reasons"].splitlines())
        values["override_reasons"] = [line for line in lines if line]
        values["objection_contact"] = "\n".join(values["objection_contact"].splitlines())
        if "objection_contact" not in self.data:
            del values["objection_contact"]
        typed = values.pop("host_languages")
        if "host_languages" in self.data:
            values["host_languages"] = names_in(typed)
        return values
