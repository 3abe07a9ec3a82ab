"""Passwords and second steps. Only their owner and the operator can change them.

An administrator cannot: the account may belong to other agencies too, and the trail would no
longer show who had acted.
"""

from allauth.mfa.models import Authenticator
from allauth.socialaccount.models import SocialAccount
from django.conf import settings
from django.contrib.auth.tokens import default_token_generator
from django.db.models import F
from django.urls import reverse

from annie.accounts.services.account_audit import account_change
from annie.accounts.services.validation import check_password
from annie.common.errors import Refused
from annie.operations.mail import sending
from annie.tenancy.actor import Channel
from annie.tenancy.models import User

RESET_HOURS = settings.PASSWORD_RESET_TIMEOUT // 3600


def change_password(*, user: User, current: str, password: str) -> None:
    if not user.check_password(current):
        raise Refused("This is not your current password.", field="current")
    check_password(password, user)
    user.set_password(password)
    with account_change(user, "account.password_changed"):
        user.save(update_fields=["password"])


def email_reset_link(user_id: int | None, site: str) -> None:
    if not settings.SENDS_EMAIL or sending.is_stopped():
        return
    if user := User.objects.filter(pk=user_id or 0, is_active=True).first():
        body = (
            f"Choose a new password for Annie here:\n\n{site}{_reset_path(user)}\n\n"
            f"The link works once, for {RESET_HOURS} hours. "
            "If you did not ask for it, you need do nothing.\n"
        )
        sending.send(user.email, "Choose a new password for Annie", body)


def issue_reset_link(*, user: User) -> str:
    """Return the path of a reset link, for the operator to hand to the user."""
    with account_change(user, "account.reset_issued", by_user=False, channel=Channel.SYSTEM):
        return _reset_path(user)


def user_to_reset(secret: str) -> User | None:
    pk, _, token = secret.partition("-")
    if not (pk.isdecimal() and len(pk) < 18):
        return None
    user = User.objects.filter(pk=int(pk), is_active=True).first()
    return user if default_token_generator.check_token(user, token) else None


def reset_password(*, secret: str, password: str) -> User:
    """Set the password and end every sign-in.

    Two-step sign-in stays on, so that a stolen mailbox is not enough to get in.
    """
    link_invalid = Refused("This link has been used, or has expired.")
    user = user_to_reset(secret)
    if user is None:
        raise link_invalid
    check_password(password, user)
    untouched = User.objects.filter(pk=user.pk, password=user.password)
    user.set_password(password)
    with account_change(user, "account.password_reset"):
        if not untouched.update(password=user.password, email_confirmed=True):
            raise link_invalid
        # Whoever knew the old password may have connected their own single sign-on identity.
        SocialAccount.objects.filter(user=user).delete()
    return user


def reset_two_step(*, user: User) -> None:
    """Let the operator turn off two-step sign-in when the phone and recovery codes are lost."""
    with account_change(user, "account.two_step_reset", by_user=False, channel=Channel.SYSTEM):
        if not Authenticator.objects.filter(user=user).delete()[0]:
            raise Refused(f"{user.email} does not use two-step sign-in.")
        end_sign_ins(user)


def connect_identity(*, user: User, identity: SocialAccount) -> None:
    """Let this identity at the single sign-on provider, and no other, sign in as the user."""
    with account_change(user, "account.sso_connected"):
        SocialAccount.objects.filter(user=user).delete()
        identity.user = user
        identity.save()


def end_sign_ins(user: User) -> None:
    User.objects.filter(pk=user.pk).update(sign_in_generation=F("sign_in_generation") + 1)
    user.refresh_from_db(fields=["sign_in_generation"])


def _reset_path(user: User) -> str:
    secret = f"{user.pk}-{default_token_generator.make_token(user)}"
    return reverse("choose_password", args=[secret])
