"""Provides `change`, the transaction in which every service writes data and its audit entries."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import connection, models, transaction
from django.utils import timezone

from annie.audit import digests
from annie.audit.followers import followers_due
from annie.audit.models import Entry, Head, Note
from annie.common.errors import NotFound
from annie.tenancy.actor import Actor
from annie.tenancy.affiliate_scope import AffiliateScope, affiliate_scope, whole_agency
from annie.tenancy.models import Agency, AgencyOwned, Membership
from annie.tenancy.roles import Permission, granting_role
from annie.tenancy.scope import agency_scope


class Trail:
    """Collects the entries of one change. They are written just before it commits."""

    def __init__(self, actor: Actor, role: str) -> None:
        self.actor = actor
        self._role = role
        self._pending: list[tuple[Entry, str, set[int]]] = []
        self._unchanged = False

    def record(
        self,
        action: str,
        subject: models.Model,
        *,
        before: Mapping[str, Any] | None = None,
        after: Mapping[str, Any] | None = None,
        note: str = "",
        cases: Iterable[int] = (),
    ) -> None:
        """`before` and `after` hold ids, states and figures; what users typed goes in `note`.

        `cases` are the ids of the cases on whose timelines the entry belongs.
        """
        entry = Entry(
            agency_id=self.actor.agency.pk,
            at=timezone.now(),
            actor_id=self.actor.user.pk if self.actor.user else None,
            role=self._role,
            channel=self.actor.channel.value,
            token_id=self.actor.token_id,
            request_id=self.actor.request_id,
            action=action,
            object_type=subject._meta.model_name or "",
            object_id=subject.pk,
            before_json=digests.canonical(before or {}),
            after_json=digests.canonical(after or {}),
        )
        self._pending.append((entry, note, set(cases)))

    def nothing_changed(self) -> None:
        """Say that this call had no effect, and so rightly leaves no entry."""
        self._unchanged = True

    def _write(self) -> None:
        if not self._pending:
            if self._unchanged:
                return
            raise RuntimeError("A change must record an audit entry or say that nothing changed.")
        head = Head.objects.first() or Head(agency=self.actor.agency)
        if head.pk and head.seal != digests.seal(head.agency_id, head.length, head.digest):
            # Continuing from a forged head would make it valid, so the chain is left broken.
            head.digest = "forged"
        for entry, note, case_ids in self._pending:
            entry.number = head.length = head.length + 1
            entry.note_digest = digests.of_note(entry, note)
            entry.cases_digest = digests.of_cases(case_ids)
            entry.digest = head.digest = digests.of_entry(entry, previous=head.digest)
        head.seal = digests.seal(head.agency_id, head.length, head.digest)
        Entry.objects.bulk_create(entry for entry, _, _ in self._pending)
        Note.objects.bulk_create(
            Note(entry=entry, text=note) for entry, note, _ in self._pending if note
        )
        _mention([(entry, case_id) for entry, _, ids in self._pending for case_id in ids])
        head.save()


def _mention(pairs: list[tuple[Entry, int]]) -> None:
    """Insert mentions in plain SQL, because an import adds one for every case under the lock."""
    if pairs:
        with connection.cursor() as cursor:
            cursor.executemany(
                "INSERT INTO audit_mention (agency_id, entry_id, case_id) VALUES (%s, %s, %s)",
                [(entry.agency_id, entry.pk, case_id) for entry, case_id in pairs],
            )


@contextmanager
def change(actor: Actor, permission: Permission, *rows: AgencyOwned | None) -> Iterator[Trail]:
    """One transaction that holds the agency's lock, checks the actor and ends in the trail.

    `rows` are the objects that the caller was handed: another agency's is not found. They were read
    before the lock was taken, so read again whatever a decision rests on. The chain needs an
    agency's writes in single file anyway, so this lock is the only one a service needs.

    For an affiliate's staff the block runs in their affiliate scope, and a row outside it is not
    found either.
    """
    if any(row is not None and row.agency_id != actor.agency.pk for row in rows):
        raise NotFound
    with agency_scope(actor.agency), whole_agency(), transaction.atomic():
        lock_agency(actor.agency)
        role, scope = _current_standing(actor, permission)
        trail = Trail(actor, role)
        with followers_due() as followers, affiliate_scope(scope):
            if scope and not all(_in_scope(row) for row in rows if row is not None):
                raise NotFound
            yield trail
        for follow in followers:
            follow(trail)
        trail._write()


def lock_agency(agency: Agency) -> None:
    # SQLite ignores this, and needs no more: its transactions already take the write lock.
    list(Agency.objects.select_for_update(no_key=True).filter(pk=agency.pk).values_list("pk"))


def _in_scope(row: AgencyOwned) -> bool:
    return type(row).objects.filter(pk=row.pk).exists()


def _current_standing(actor: Actor, permission: Permission) -> tuple[str, AffiliateScope | None]:
    """Read the actor's role and affiliates again under the lock, as a job may outlive them."""
    actor.require(permission)
    if actor.user is None:
        return "", None
    membership = Membership.objects.filter(user=actor.user, user__is_active=True).first()
    role = granting_role(membership.roles if membership else (), permission)
    if membership is None or role is None:
        raise PermissionDenied("Your role in this agency no longer allows this.")
    return role.value, actor.holding(membership).affiliate_scope
