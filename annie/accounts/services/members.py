from collections.abc import Iterable

from annie.audit.services import change
from annie.tenancy.actor import Actor
from annie.tenancy.errors import Refused
from annie.tenancy.models import Membership, User
from annie.tenancy.roles import Permission, Role


def add_member(
    *, actor: Actor, email: str, name: str, roles: Iterable[str], password: str | None = None
) -> Membership:
    """Someone who already has an account keeps their own name and password."""
    chosen = [role.value for role in Role if role in set(roles)]
    if not chosen:
        raise Refused("Choose at least one role.", field="roles")
    with change(actor, Permission.MANAGE_AGENCY) as trail:
        user, is_new = User.objects.get_or_create(
            email=email.strip().lower(), defaults={"name": name}
        )
        if is_new:
            user.set_password(password)
            user.save()
        if Membership.objects.filter(user=user).exists():
            raise Refused(f"{user.email} is already a member.", field="email")
        membership = Membership.objects.create(user=user, roles=chosen)
        trail.record("member.added", user, after={"roles": chosen})
        return membership
