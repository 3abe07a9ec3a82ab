from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers as s

from annie.api.framework.operations import Call, operation
from annie.api.framework.pagination import Paging, filters_of, page, page_of
from annie.api.framework.serializers import Answer, Body, Id, Moment, Named, numbers
from annie.api.resources.jobs import STARTS_A_JOB
from annie.audit.descriptions import EntryLine, describe_entries
from annie.audit.models import Check, Entry
from annie.audit.selectors import entries
from annie.audit.verification import Checkpoint
from annie.reports.oversight import checking
from annie.tenancy.actor import Channel
from annie.tenancy.roles import Permission

TAG = "Trail"
VIEW = Permission.VIEW_TRAIL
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


class EntryQuery(Paging):
    after_number = s.IntegerField(
        required=False,
        min_value=0,
        max_value=10**15,
        source="number__gt",
        help_text="To follow the trail, give the last number that you have.",
    )
    action = s.CharField(required=False, max_length=60)
    user = Id(required=False, source="actor_id")
    token = Id(required=False, source="token_id")
    case = Id(required=False, source="mentions__case_id")
    object_type = s.CharField(required=False, max_length=60)
    object_id = Id(required=False)
    since = Moment(required=False, source="at__gte")
    until = Moment(required=False, source="at__lt")


class CheckpointSerializer(Answer):
    agency = s.CharField()
    length = s.IntegerField()
    digest = s.CharField()


class GivenCheckpoint(Body):
    agency = s.CharField(max_length=50)
    length = Id()
    digest = s.RegexField(r"^[0-9a-f]{64}$")


class NewTrailCheck(Body):
    checkpoint = GivenCheckpoint(required=False)


class TrailCheck(Answer):
    id = s.IntegerField()
    at = Moment()
    entries = s.IntegerField(help_text="How many were found to be sound.")
    broken_at = s.IntegerField(allow_null=True, help_text="Null if the trail is whole.")
    cause = s.CharField()
    checkpoint_length = s.IntegerField(allow_null=True)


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


@operation("GET trail/", VIEW, query=EntryQuery, returns=EntryPage)
def list_entries(call: Call) -> Any:
    """List the trail's entries."""
    return entry_page(call, entries().filter(**filters_of(call)))


@operation("GET trail/checkpoint/", VIEW, returns=CheckpointSerializer)
def export_checkpoint(call: Call) -> Checkpoint:
    """Read the chain's end, to keep outside Annie.

    A later check against it exposes a database that was put back to an earlier day.
    """
    return checking.export_checkpoint(actor=call.actor)


@operation("GET trail/checks/", VIEW, query=Paging, returns=page_of(TrailCheck))
def list_trail_checks(call: Call) -> Any:
    """List the verdicts of checks of the chain."""
    return page(call, Check.objects.all())


@operation("POST trail/checks/", VIEW, body=NewTrailCheck, **STARTS_A_JOB)
def check_trail(call: Call) -> Any:
    """Check every entry, perhaps against a checkpoint."""
    given = call.body.get("checkpoint")
    return checking.request_check(actor=call.actor, checkpoint=given and Checkpoint(**given))
