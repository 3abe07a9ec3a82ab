"""Adapters that make django-allauth follow Annie's rules and write to the audit trail."""

import base64
import time
from typing import Any, cast

from allauth.account.adapter import DefaultAccountAdapter
from allauth.account.authentication import get_authentication_records
from allauth.mfa.adapter import DefaultMFAAdapter
from cryptography.fernet import Fernet
from django.conf import settings
from django.http import HttpRequest
from django.utils.crypto import salted_hmac

from annie.accounts import idle_timeout
from annie.accounts.services import account_audit
from annie.tenancy.models import User

_SIGNED_IN_AT = "signed_in_at"
_FRESH_SECONDS = 300
_FAILURE_SECONDS = 0.1
_METHODS = {"password": "password", "socialaccount": "sso", "mfa": "code"}


class AccountAdapter(DefaultAccountAdapter):
    error_messages = {
        **DefaultAccountAdapter.error_messages,
        "email_password_mismatch": "The email address or the password is not right.",
        "incorrect_password": "This is not your password.",
        "too_many_login_attempts": "Too many failed attempts. Wait five minutes and try again.",
    }

    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def add_message(self, request: HttpRequest, level: int, *args: Any, **kwargs: Any) -> None:
        # The next page already shows that these actions worked, so they need no message.
        redundant = ("account/messages/logged_in.txt", "mfa/messages/recovery_codes_generated.txt")
        if not (args and args[0] in redundant):
            super().add_message(request, level, *args, **kwargs)

    def authenticate(self, request: HttpRequest, **credentials: Any) -> User | None:
        user = super().authenticate(request, **credentials)
        return user if user and user.is_active else None

    def authentication_failed(self, request: HttpRequest, **credentials: Any) -> None:
        # Only a real account gets an audit entry. Every failure is padded to the same duration, so
        # that timing does not reveal which accounts exist.
        until = time.monotonic() + _FAILURE_SECONDS
        if user := User.objects.filter(email=credentials.get("email", "").lower()).first():
            account_audit.record_failure(user, step="password")
        time.sleep(max(0, until - time.monotonic()))

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: Any) -> str:
        # allauth's key includes the Host header, so varying that would win more attempts.
        return credentials.get("email", "").lower()

    def login(self, request: HttpRequest, user: User) -> None:
        steps = [record["method"] for record in get_authentication_records(request, user)]
        methods = list(dict.fromkeys(_METHODS.get(step, step) for step in steps))
        account_audit.record_sign_in(user, methods=methods or ["password"])
        super().login(request, user)
        request.session[_SIGNED_IN_AT] = time.time()
        idle_timeout.note_activity(request)

    def logout(self, request: HttpRequest) -> None:
        user = cast(User, request.user)
        super().logout(request)
        account_audit.record_sign_out(user)

    def is_reauthentication_required(self, **kwargs: Any) -> bool:
        return time.time() - self.request.session.get(_SIGNED_IN_AT, 0) > _FRESH_SECONDS


class TwoStepAdapter(DefaultMFAAdapter):
    error_messages = {
        **DefaultMFAAdapter.error_messages,
        "incorrect_code": "This code is not right, or has been used. Try the next one.",
    }

    def encrypt(self, text: str) -> str:
        return _cipher().encrypt(text.encode()).decode()

    def decrypt(self, encrypted_text: str) -> str:
        return _cipher().decrypt(encrypted_text).decode()


def _cipher() -> Fernet:
    # The key derives from the audit key, which never changes, so that replacing the secret key
    # locks nobody out.
    key = salted_hmac("annie.two-step", "", secret=settings.AUDIT_KEY, algorithm="sha256")
    return Fernet(base64.urlsafe_b64encode(key.digest()))
