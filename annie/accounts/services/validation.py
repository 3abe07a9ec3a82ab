"""Checks on roles, names, addresses and passwords that the account services share."""

from collections.abc import Iterable

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import models

from annie.common.errors import Refused
from annie.tenancy.models import User
from annie.tenancy.roles import Role


def checked_roles(roles: Iterable[str]) -> list[str]:
    wanted = set(roles)
    if unknown := wanted - set(Role.values):
        raise Refused(f"There is no role {min(unknown)}.", field="roles")
    if not wanted:
        raise Refused("Choose at least one role.", field="roles")
    return [role for role in Role.values if role in wanted]


def checked_email(email: str) -> str:
    return _checked(User._meta.get_field("email"), email.strip().lower())


def checked_name(name: str) -> str:
    return _checked(User._meta.get_field("name"), " ".join(name.split()))


def check_password(password: str, user: User) -> None:
    try:
        validate_password(password, user)
    except ValidationError as error:
        raise Refused(" ".join(error.messages), field="password") from None


def _checked(field: "models.Field[str, str]", value: str) -> str:
    try:
        return field.clean(value, None)
    except ValidationError as error:
        raise Refused(error.messages[0], field=field.name) from None
