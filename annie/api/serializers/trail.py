"""The trail's entries as they are read, on their own or as a case's or a round's history."""

from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers as s

from annie.api.framework.operations import Call
from annie.api.framework.pagination import page, page_of
from annie.api.framework.serializers import Answer, Moment, Named, numbers
from annie.audit.descriptions import EntryLine, describe_entries
from annie.audit.models import Entry
from annie.tenancy.actor import Channel
from annie.tenancy.roles import Permission

_RAW = "Ids, states and figures, as stored. Their form depends on the action, and may change."


class EntrySerializer(Answer):
    number = s.IntegerField(help_text="Its place in the agency's chain, from 1 and without gaps.")
    at = Moment()
    user = Named(allow_null=True, help_text="Null is Annie itself, or whoever runs the server.")
    role = s.CharField()
    channel = s.ChoiceField(Channel.values)
    token = Named(allow_null=True)
    request_id = s.CharField(help_text="As in an answer's Annie-Request-Id header.")
    action = s.CharField()
    object_type = s.CharField()
    object_id = s.IntegerField()
    cases = numbers(help_text="Those on whose timelines it stands.")
    text = s.CharField(help_text="What the user did, in words.")
    note = s.CharField(allow_null=True, help_text="Null for those who may not read cases.")
    before = s.DictField(help_text=_RAW)
    after = s.DictField(help_text=_RAW)
    digest = s.CharField()


# Counting a million entries would be slow.
EntryPage = page_of(EntrySerializer, counted=False)


def entry_page(call: Call, rows: QuerySet[Entry], case_id: int | None = None) -> Any:
    def present(found: list[Entry]) -> list[dict[str, Any]]:
        return [_entry(call, line) for line in describe_entries(call.actor, found, case_id=case_id)]

    return page(call, rows.prefetch_related("mentions"), present, key="number")


def _entry(call: Call, line: EntryLine) -> dict[str, Any]:
    entry = line.entry
    return {
        **vars(entry),
        "user": entry.actor_id and {"id": entry.actor_id, "name": line.who},
        "token": entry.token_id and {"id": entry.token_id, "name": line.token},
        "cases": sorted(mention.case_id for mention in entry.mentions.all()),
        "text": line.text,
        "note": line.note if call.actor.can(Permission.VIEW_CASES) else None,
        "before": entry.before,
        "after": entry.after,
    }
