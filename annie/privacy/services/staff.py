"""Erasing the name and address of someone who used to work for an agency."""

from contextlib import ExitStack
from dataclasses import replace

from allauth.account.models import EmailAddress
from allauth.mfa.models import Authenticator
from allauth.socialaccount.models import SocialAccount
from django.apps import apps
from django.db import transaction
from django.db.models import F

from annie.accounts.models import Invitation, Notification
from annie.affiliates.models import Affiliate
from annie.affiliates.services.affiliates import PERSONAL_FIELDS
from annie.audit.models import Entry
from annie.audit.services import Trail, change
from annie.common.errors import Refused
from annie.common.queries import get_or_not_found
from annie.privacy.erasing import copies
from annie.privacy.erasing.texts import rewrite
from annie.privacy.selectors import MEMBER_REMOVED, former_members
from annie.privacy.services.confirming import require_typed
from annie.records.names import folded_words
from annie.tenancy.actor import Actor
from annie.tenancy.models import Agency, Membership, User
from annie.tenancy.roles import Permission
from annie.tenancy.scope import agency_scope


def erase_former_member(*, actor: Actor, user: User, confirmation: str) -> None:
    """`confirmation` is their email address. Every trail that named them records the erasure."""
    actor.require(Permission.MANAGE_AGENCY)
    with agency_scope(actor.agency):
        user = get_or_not_found(former_members(), pk=user.pk)
    require_typed(confirmation, user.email)
    left = Entry.unscoped.filter(action=MEMBER_REMOVED, object_id=user.pk).values("agency")
    label = f"Former member {user.pk}"
    with transaction.atomic(), ExitStack() as changes:
        # Agencies are locked in order of id, as sign-ins do, to avoid a deadlock.
        for agency in Agency.objects.filter(pk__in=left).order_by("pk"):
            system = replace(Actor.system(agency), request_id=actor.request_id)
            who = actor if agency == actor.agency else system
            _forget(changes.enter_context(change(who, Permission.MANAGE_AGENCY)), user, label)
        # The user is locked, so that they cannot be joining another agency at this moment.
        user = get_or_not_found(User.objects.select_for_update(), pk=user.pk, is_active=True)
        if Membership.unscoped.filter(user=user).exists():
            raise Refused("Their account is still in use, so it cannot be erased.")
        for model in (Authenticator, SocialAccount, EmailAddress):
            model.objects.filter(user=user).delete()
        blank = User(pk=user.pk, name=label, email=f"{user.pk}@erased.invalid", is_active=False)
        blank.set_unusable_password()
        blank.save(force_update=True)


def _forget(trail: Trail, user: User, label: str) -> None:
    for invitation in Invitation.objects.filter(email=user.email):
        trail.record("invitation.withdrawn", invitation, before={"roles": invitation.roles})
        invitation.delete()
    # A token is often named after its owner. The API is a layer above, so it is not imported.
    apps.get_model("api.token").objects.filter(user=user).update(name="Erased")
    _forget_as_contact(user)
    # Notifications begin with the name of whoever acted.
    name = f"{user} "
    rewrite(
        [(Notification, "text")],
        lambda text: f"{label} {text.removeprefix(name)}" if text.startswith(name) else text,
    )
    copies.discard_archives(trail)
    copies.request_scrub(trail.actor.agency)
    trail.record("account.erased", user)


def _forget_as_contact(user: User) -> None:
    """An affiliate's contact is often one of its staff. An office's own address and phone stay."""
    name = folded_words(user.name)
    for affiliate in Affiliate.objects.all():
        if affiliate.contact_email.casefold() == user.email.casefold():
            blank = dict.fromkeys(PERSONAL_FIELDS, "")
        elif name and folded_words(affiliate.contact_name) == name:
            blank = {"contact_name": ""}
        else:
            continue
        Affiliate.objects.filter(pk=affiliate.pk).update(**blank, revision=F("revision") + 1)
