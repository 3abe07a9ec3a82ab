from typing import Any

from rest_framework import serializers as s

from annie.api.framework.operations import Call, operation
from annie.api.framework.pagination import Paging, filters_of, page, page_of
from annie.api.framework.serializers import Answer, Body, Id, Moment, bounded
from annie.api.serializers.jobs import STARTS_A_JOB
from annie.api.serializers.trail import EntryPage, entry_page
from annie.audit.models import Check
from annie.audit.selectors import entries
from annie.audit.verification import Checkpoint
from annie.reports.oversight import checking
from annie.tenancy.roles import Permission

TAG = "Trail"
VIEW = Permission.VIEW_TRAIL
_FOLLOWING = "To follow the trail, give the last number that you have."


class EntryQuery(Paging):
    after_number = bounded(0, 10**15, required=False, source="number__gt", help_text=_FOLLOWING)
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
