"""Forms for members' roles, invitations, passwords and new accounts."""

import calendar
from typing import Any, cast

from django import forms
from django.utils.html import format_html

from annie.accounts.selectors import affiliate_names
from annie.tenancy.models import Agency
from annie.tenancy.roles import AGENCY_ROLES, Role

_ROLE_HINTS = {
    Role.OFFICER: "Sees cases, imports files and places families.",
    Role.SUPERVISOR: "Works as an officer, approves rounds and capacity, and reads the trail.",
    Role.AUDITOR: "Reads rounds, reports and the trail, with no personal detail.",
    Role.ADMINISTRATOR: "Manages members and settings, and sees no cases.",
    Role.AFFILIATE: "Sees only their own affiliate's families. It goes with no other role.",
}


def _with_hint(label: str, hint: str) -> str:
    pattern = '<span><strong>{}</strong> <span class="hint">{}</span></span>'
    return format_html(pattern, label, hint)


def _roles_field(roles: list[Role], **options: Any) -> forms.MultipleChoiceField:
    return forms.MultipleChoiceField(
        choices=[(role, _with_hint(role.label, _ROLE_HINTS[role])) for role in roles],
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": "Choose at least one role."},
        **options,
    )


def _password_field(label: str, autocomplete: str, **options: Any) -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": autocomplete})
    return forms.CharField(label=label, strip=False, max_length=1000, widget=widget, **options)


def _name_field() -> forms.CharField:
    return forms.CharField(
        label="Your name",
        max_length=150,
        help_text="As colleagues will see it in the trail.",
        widget=forms.TextInput({"autocomplete": "name"}),
    )


class RolesForm(forms.Form):
    roles = _roles_field(list(Role))
    affiliate_ids = forms.TypedMultipleChoiceField(
        label="Which affiliates do they work for?",
        coerce=int,
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if names := affiliate_names():
            cast(forms.ChoiceField, self.fields["affiliate_ids"]).choices = list(names.items())
        else:
            del self.fields["affiliate_ids"]
            self.fields["roles"] = _roles_field(list(AGENCY_ROLES))

    def clean_affiliate_ids(self) -> list[int]:
        # The boxes are out of sight for any other role, but stay ticked.
        wanted = Role.AFFILIATE in self.cleaned_data.get("roles", ())
        return self.cleaned_data["affiliate_ids"] if wanted else []


class EmailForm(forms.Form):
    email = forms.EmailField(label="Email address", max_length=254)


class InvitationForm(RolesForm, EmailForm):
    """Asks for the address to invite, and the roles to offer."""


class NewPasswordForm(forms.Form):
    password = _password_field(
        "New password",
        "new-password",
        help_text="At least 12 characters. Three or four unrelated words work well.",
    )
    again = _password_field("New password again", "new-password")

    def clean_again(self) -> str:
        again = self.cleaned_data["again"]
        if again != self.cleaned_data.get("password", again):
            raise forms.ValidationError("The two passwords differ.")
        return again


class ChangePasswordForm(NewPasswordForm):
    current = _password_field("Current password", "current-password")
    field_order = ["current"]


class NewAccountForm(NewPasswordForm):
    name = _name_field()
    field_order = ["name"]


class SetUpForm(NewAccountForm, EmailForm):
    agency = forms.CharField(label="Your agency's name", max_length=150)
    # A question that is left unanswered takes the cautious answer, which is also the one shown.
    staff = forms.ChoiceField(
        label="Who will work in Annie?",
        choices=[
            ("one", _with_hint("Only me", "You do every job, and approve your own work.")),
            ("several", _with_hint("Several people", "One places cases, and another approves.")),
        ],
        initial="several",
        widget=forms.RadioSelect,
        required=False,
    )
    roles = _roles_field(
        [Role.OFFICER, Role.SUPERVISOR],
        label="Will you also work on cases?",
        help_text="You will be the administrator, a role that sees no cases by itself.",
        required=False,
    )
    fiscal_year_starts = forms.TypedChoiceField(
        label="Your fiscal year starts in",
        help_text="Capacity is counted by fiscal year.",
        choices=list(enumerate(calendar.month_name))[1:],
        coerce=int,
        initial=Agency._meta.get_field("fiscal_year_starts").default,
        empty_value=None,
        required=False,
    )
    keeps_names = forms.BooleanField(
        label="Keep names and contact details",
        help_text="Only those who work on cases see them. Otherwise Annie leaves them out, and "
        "knows each family by its case number.",
        required=False,
    )
    # The browser fills this in.
    time_zone = forms.CharField(
        widget=forms.HiddenInput({"data-own-time-zone": True}), required=False
    )
    field_order = ["agency", "name", "email", "password", "again"]

    def answers(self) -> dict[str, Any]:
        """Return the arguments of `first_run.set_up`."""
        values = {name: value for name, value in self.cleaned_data.items() if name != "again"}
        values["alone"] = values.pop("staff") == "one"
        return values
