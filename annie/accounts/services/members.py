from collections.abc import Iterable

from django.core.exceptions import PermissionDenied

from annie.accounts.models import Invitation, Notification
from annie.accounts.selectors import members_who_can
from annie.accounts.services.agencies import start_using_referrals
from annie.accounts.services.credentials import end_sign_ins
from annie.accounts.services.validation import (
    access_state,
    checked_affiliates,
    checked_email,
    checked_roles,
)
from annie.audit.services import Trail, change
from annie.common.errors import Refused
from annie.common.queries import get_or_not_found
from annie.tenancy.actor import Actor
from annie.tenancy.models import Membership, User
from annie.tenancy.roles import Permission, Role


def add_member(
    *,
    actor: Actor,
    email: str,
    name: str,
    roles: Iterable[str],
    password: str | None = None,
    affiliate_ids: Iterable[int] = (),
) -> Membership:
    """Let the operator add a member directly. An existing account keeps its name and password."""
    if actor.user is not None:
        raise PermissionDenied("An administrator adds members by invitation.")
    chosen, email = checked_roles(roles), checked_email(email)
    with change(actor, Permission.MANAGE_AGENCY) as trail:
        ids = checked_affiliates(chosen, affiliate_ids)
        user, is_new = User.objects.get_or_create(
            email=email, defaults={"name": name, "email_confirmed": True}
        )
        if is_new:
            user.set_password(password)
            user.save()
        if Membership.objects.filter(user=user).exists():
            raise Refused(f"{user.email} is already a member.", field="email")
        if not user.email_confirmed:
            raise Refused(
                f"The account {user.email} was made from a copied invitation, so it may not be "
                "held by that address's owner. Invite them instead.",
                field="email",
            )
        membership = Membership.objects.create(user=user, roles=chosen, affiliate_ids=ids)
        Invitation.objects.filter(email=email).delete()
        trail.record("member.added", user, after=access_state(chosen, ids))
        if ids:
            start_using_referrals(trail)
        return membership


def change_roles(
    *, actor: Actor, membership: Membership, roles: Iterable[str], affiliate_ids: Iterable[int] = ()
) -> Membership:
    chosen = checked_roles(roles)
    with change(actor, Permission.MANAGE_AGENCY, membership) as trail:
        membership = get_or_not_found(Membership.objects, pk=membership.pk)
        ids = checked_affiliates(chosen, affiliate_ids)
        if set(chosen) == set(membership.roles) and ids == membership.affiliate_ids:
            trail.nothing_changed()
            return membership
        before = access_state(membership.roles, membership.affiliate_ids)
        after = access_state(chosen, ids)
        trail.record("member.roles_changed", membership.user, before=before, after=after)
        if Role.ADMINISTRATOR not in chosen:
            _give_up_administration(trail, membership)
        if ids and Role.AFFILIATE not in membership.roles:
            # What they were told as one of the agency's own people is no longer theirs to read.
            Notification.objects.filter(user=membership.user).delete()
            start_using_referrals(trail)
        membership.roles, membership.affiliate_ids = chosen, ids
        membership.save()
        return membership


def remove_member(*, actor: Actor, membership: Membership) -> None:
    """Remove a member and end their sign-ins. The trail keeps what they did, under their name."""
    with change(actor, Permission.MANAGE_AGENCY, membership) as trail:
        membership = get_or_not_found(Membership.objects, pk=membership.pk)
        trail.record("member.removed", membership.user, before={"roles": membership.roles})
        _give_up_administration(trail, membership)
        Notification.objects.filter(user=membership.user).delete()
        end_sign_ins(membership.user)
        membership.delete()


def _give_up_administration(trail: Trail, membership: Membership) -> None:
    """Refuse to lose the last administrator, and withdraw a departing one's invitations."""
    if Role.ADMINISTRATOR not in membership.roles:
        return
    if not set(members_who_can(Permission.MANAGE_AGENCY)) - {membership.user}:
        raise Refused(
            f"{membership.user} is the only administrator. Make someone else one first.",
            field="roles",
        )
    # They may have kept a link, which would let them back in.
    for invitation in Invitation.objects.filter(invited_by=membership.user):
        trail.record("invitation.withdrawn", invitation, before={"roles": invitation.roles})
        invitation.delete()
