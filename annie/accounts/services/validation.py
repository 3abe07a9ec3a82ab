"""Checks on roles, names, addresses and passwords that the account services share."""

from collections.abc import Iterable
from typing import Any

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import models

from annie.accounts.selectors import affiliate_names
from annie.common.errors import NotFound, Refused
from annie.tenancy.models import User
from annie.tenancy.roles import Role


def checked_roles(roles: Iterable[str]) -> list[str]:
    wanted = set(roles)
    if unknown := wanted - set(Role.values):
        raise Refused(f"There is no role {min(unknown)}.", field="roles")
    if not wanted:
        raise Refused("Choose at least one role.", field="roles")
    if Role.AFFILIATE in wanted and len(wanted) > 1:
        raise Refused("Affiliate staff cannot hold another role in this agency.", field="roles")
    return [role for role in Role.values if role in wanted]


def checked_affiliates(roles: list[str], affiliate_ids: Iterable[int]) -> list[int]:
    """Call it inside the agency's scope."""
    wanted = set(affiliate_ids)
    if Role.AFFILIATE in roles and not wanted:
        raise Refused("Choose at least one affiliate that they work for.", field="affiliate_ids")
    if wanted and Role.AFFILIATE not in roles:
        raise Refused("Only affiliate staff work for an affiliate.", field="affiliate_ids")
    if wanted and not wanted <= set(affiliate_names()):
        raise NotFound
    return sorted(wanted)


def access_state(roles: list[str], affiliate_ids: list[int]) -> dict[str, Any]:
    """Return a member's or an invitation's access, as the trail records it."""
    return {"roles": roles, **({"affiliates": affiliate_ids} if affiliate_ids else {})}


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
