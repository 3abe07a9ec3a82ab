"""Forms for members' roles, invitations, passwords and new accounts."""

from typing import Any

from django import forms
from django.utils.html import format_html

from annie.tenancy.roles import Role

_ROLE_HINTS = {
    Role.OFFICER: "Sees cases, imports files and places families.",
    Role.SUPERVISOR: "Works as an officer, approves rounds and capacity, and reads the trail.",
    Role.AUDITOR: "Reads rounds, reports and the trail, with no personal detail.",
    Role.ADMINISTRATOR: "Manages members and settings, and sees no cases.",
}


def _roles_field(roles: list[Role], **options: Any) -> forms.MultipleChoiceField:
    pattern = '<span><strong>{}</strong> <span class="hint">{}</span></span>'
    return forms.MultipleChoiceField(
        choices=[(role, format_html(pattern, role.label, _ROLE_HINTS[role])) for role in roles],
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
    roles = _roles_field(
        [Role.OFFICER, Role.SUPERVISOR],
        label="Will you also work on cases?",
        help_text="You will be the administrator, a role that sees no cases by itself.",
        required=False,
    )
    field_order = ["agency", "name", "email", "password", "again", "roles"]
