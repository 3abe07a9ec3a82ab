"""allauth's sign-in forms, with Annie's labels and an audit entry for each wrong code."""

from typing import Any

from allauth.account import forms as account
from allauth.mfa.base import forms as mfa
from allauth.mfa.signals import authentication_failed
from allauth.mfa.totp import forms as totp
from django import forms
from django.dispatch import receiver

from annie.accounts.services.account_audit import record_failure
from annie.tenancy.models import User


class _Reworded(forms.Form):
    labels: dict[str, str] = {}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, field in self.fields.items():
            field.label, field.help_text = self.labels.get(name, field.label), ""
            field.widget.attrs.pop("placeholder", None)
        next(iter(self.fields.values())).widget.attrs["autofocus"] = True


class SignInForm(_Reworded, account.LoginForm):
    labels = {"login": "Email address"}


class ConfirmPasswordForm(_Reworded, account.ReauthenticateForm):
    """Asks for the password again before a sensitive change."""


@receiver(authentication_failed)
def _record_wrong_code(user: User, **details: Any) -> None:
    record_failure(user, step="code")


class SecondStepForm(_Reworded, mfa.AuthenticateForm):
    """Asks for a code after the password, at sign-in."""


class ConfirmCodeForm(_Reworded, mfa.ReauthenticateForm):
    """Asks for a code again before a sensitive change."""


class ActivateForm(_Reworded, totp.ActivateTOTPForm):
    labels = {"code": "Code from the app"}
