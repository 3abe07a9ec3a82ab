from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from rest_framework import serializers as s

from annie.api.framework.operations import Call, operation
from annie.api.framework.serializers import Answer, Body, Moment, Named, Revision, bounded, list_of
from annie.api.framework.staleness import at_revision, revision_by_trail
from annie.api.serializers.cases import seq
from annie.api.serializers.jobs import STARTS_A_JOB
from annie.cases.models import Case
from annie.imports.downloads import attachment
from annie.privacy import selectors
from annie.privacy.models import Archive
from annie.privacy.services import archives, case_export, erasure, retention
from annie.tenancy.roles import Permission

TAG = "Privacy"
PRIVACY = Permission.MANAGE_PRIVACY
_ZIP = "application/zip"
_YEARS = "After a case arrived or was cancelled. Null keeps it until someone erases it."


class Section(Answer):
    title = s.CharField()
    rows = s.ListField(child=s.DictField(), help_text="For people to read: its words may change.")


class Erasure(Body):
    confirmation = s.CharField(max_length=200, help_text="The case's number.")


class MemberErasure(Erasure):
    seq = seq()


class Retention(Answer):
    years = s.IntegerField(allow_null=True, help_text=_YEARS)
    revision = s.IntegerField()


class RetentionChange(Body):
    revision = Revision()
    years = bounded(retention.YEARS[0], retention.YEARS[-1], allow_null=True, help_text=_YEARS)
    confirmation = s.CharField(
        max_length=20, required=False, help_text=f"“{retention.CONFIRMATION}”, unless it is null."
    )


class ArchiveSerializer(Answer):
    id = s.IntegerField()
    size = s.IntegerField(help_text="In bytes.")
    made_by = Named(allow_null=True)
    made_at = Moment()
    expires_at = Moment()


@operation("GET cases/{case}/export/", PRIVACY, returns=list_of(Section))
def export_case(call: Call, case: Case) -> Any:
    """Export everything that Annie holds about a case."""
    return {"results": case_export.export_case(actor=call.actor, case=case)}


@operation("POST cases/{case}/erase/", PRIVACY, body=Erasure)
def erase_case(call: Call, case: Case) -> None:
    """Erase a whole case. This cannot be undone."""
    erasure.erase_case(actor=call.actor, case=case, **call.body)


@operation("POST cases/{case}/erase-member/", PRIVACY, body=MemberErasure)
def erase_case_member(call: Call, case: Case) -> None:
    """Erase one member of a case. This cannot be undone."""
    member = get_object_or_404(case.members.all(), seq=call.body["seq"])
    erasure.erase_member(actor=call.actor, member=member, confirmation=call.body["confirmation"])


@operation("GET retention/", PRIVACY, returns=Retention)
def get_retention(call: Call) -> Any:
    """Read how long cases are kept."""
    return {"years": selectors.retention_years(), "revision": _revision()}


@operation("PUT retention/", PRIVACY, body=RetentionChange, returns=Retention)
def set_retention(call: Call) -> Any:
    """Set how long cases are kept.

    Those that are older are then erased without further asking, which cannot be undone.
    """
    with at_revision(call, PRIVACY, "The retention setting", _revision) as values:
        retention.set_retention(actor=call.actor, **values)
    return get_retention(call)


@operation("GET archives/", PRIVACY, returns=list_of(ArchiveSerializer))
def list_archives(call: Call) -> Any:
    """List exports of the whole agency that wait to be downloaded."""
    return {"results": selectors.ready_archives().select_related("made_by")}


@operation("POST archives/", PRIVACY, **STARTS_A_JOB)
def make_archive(call: Call) -> Any:
    """Export the whole agency, in place of any earlier archive."""
    return archives.request_archive(actor=call.actor)


@operation("GET archives/{archive}/download/", PRIVACY, files=[_ZIP])
def download_archive(call: Call, archive: Archive) -> HttpResponse:
    """Download an archive."""
    content = archives.take_archive(actor=call.actor, archive=archive)
    return attachment(content, f"{call.actor.agency.slug}-archive.zip", _ZIP)


def _revision() -> int:
    return revision_by_trail("retention.set")
