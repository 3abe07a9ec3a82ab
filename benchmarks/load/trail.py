"""Years of entries, chained with Annie's own digests, and copied in past the slower ORM."""

import random
from collections.abc import Iterable, Sequence
from datetime import timedelta
from operator import attrgetter
from types import SimpleNamespace
from typing import Any

from django.db import connection, transaction
from django.utils import timezone

from annie.audit import digests
from annie.audit.models import Entry, Head
from annie.placements.models import Seat
from annie.tenancy.actor import Actor

_NOTE = "A synthetic note, of about the length that an officer writes."
_SHARES = {"case.viewed": 50, "round.locked": 35, "account.signed_in": 10, "case.noted": 5}


def lengthen_trail(length: int, staff: Sequence[Actor], seats: Sequence[Seat]) -> None:
    head, chance = Head.objects.get(), random.Random(0)
    count = max(0, length - head.length)
    actions = chance.choices(list(_SHARES), list(_SHARES.values()), k=count)
    users = [actor.user.pk for actor in staff if actor.user]
    with connection.cursor() as cursor:
        cursor.execute("SELECT nextval('audit_entry_id_seq') FROM generate_series(1, %s)", [count])
        ids = [pk for (pk,) in cursor.fetchall()]
    columns = [field.attname for field in Entry._meta.concrete_fields]
    values, yesterday = attrgetter(*columns), timezone.now() - timedelta(days=1)
    entries, mentions, notes = [], [], []
    for at, (pk, action) in enumerate(zip(ids, actions, strict=True)):
        seat, user = seats[at * len(seats) // count], chance.choice(users)
        head.length += 1
        entry: Any = SimpleNamespace(
            id=pk,
            agency_id=head.agency_id,
            number=head.length,
            at=yesterday - timedelta(days=7 * 365) * (1 - at / count),
            actor_id=user,
            role="officer",
            channel="page",
            token_id=None,
            request_id=f"{chance.getrandbits(128):032x}",
            action=action,
            cases_digest="",
            note_digest="",
            **_content(action, seat, user),
        )
        if action in ("round.locked", "case.noted"):
            entry.cases_digest = digests.of_cases([seat.case_id])
            mentions.append((head.agency_id, pk, seat.case_id))
        if action == "case.noted":
            entry.note_digest = digests.of_note(entry, _NOTE)
            notes.append((head.agency_id, pk, _NOTE))
        entry.digest = head.digest = digests.of_entry(entry, head.digest)
        entries.append(values(entry))
    head.seal = digests.seal(head.agency_id, head.length, head.digest)
    with transaction.atomic():
        _copy("audit_entry", columns, entries)
        _copy("audit_mention", ["agency_id", "entry_id", "case_id"], mentions)
        _copy("audit_note", ["agency_id", "entry_id", "text"], notes)
        head.save()


def _content(action: str, seat: Seat, user: int) -> dict[str, Any]:
    subject, before, after = ("case", seat.case_id), "{}", "{}"
    if action == "case.noted":
        after = '{"count":1}'
    elif action == "account.signed_in":
        subject, after = ("user", user), '{"methods":["password"]}'
    elif action == "round.locked":
        key, place, subject = f"seat:{seat.case_id}", seat.affiliate_id, ("round", seat.round_id)
        before = digests.canonical({"board": {key: [place, False, True, place]}})
        facts = {"case": seat.case_id, "to": place, "advised": True, "recommended": place}
        effect = {"expected_employed": 14.0, "score_change": 0.0, "broken": []}
        after = digests.canonical({"board": {key: [place, True, True, place]}, **facts, **effect})
    kind, pk = subject
    return {"object_type": kind, "object_id": pk, "before_json": before, "after_json": after}


def _copy(table: str, columns: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    statement = f"COPY {table} ({', '.join(columns)}) FROM STDIN"
    with connection.cursor() as cursor, cursor.copy(statement) as copy:
        for row in rows:
            copy.write_row(row)
