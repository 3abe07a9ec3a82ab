"""The keyed digests of the chain. Stored trails depend on every byte of this format."""

import hashlib
import hmac
import json
from collections.abc import Iterable
from datetime import UTC
from typing import Any

from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder

from annie.audit.models import Entry


def canonical(value: Any) -> str:
    return json.dumps(value, separators=(",", ":"), allow_nan=False, cls=DjangoJSONEncoder)


def _keyed(*parts: Any) -> str:
    message = canonical(parts).encode()
    return hmac.new(settings.AUDIT_KEY.encode(), message, hashlib.sha256).hexdigest()


def of_entry(entry: Entry, previous: str) -> str:
    return _keyed(
        "entry",
        previous,
        entry.agency_id,
        entry.number,
        entry.at.astimezone(UTC).isoformat(timespec="microseconds"),
        entry.actor_id,
        entry.role,
        entry.channel,
        entry.token_id,
        entry.request_id,
        entry.action,
        entry.object_type,
        entry.object_id,
        entry.before_json,
        entry.after_json,
        entry.cases_digest,
        entry.note_digest,
    )


def of_note(entry: Entry, text: str) -> str:
    # The entry's number is included, so that two equal notes have different digests.
    return _keyed("note", entry.agency_id, entry.number, text) if text else ""


def of_cases(case_ids: Iterable[int]) -> str:
    ordered = sorted(case_ids)
    return _keyed("cases", ordered) if ordered else ""


def seal(agency_id: int, length: int, digest: str) -> str:
    return _keyed("head", agency_id, length, digest)
