"""Every table that leaves Annie goes through `export_table`, and so onto the trail."""

from collections.abc import Iterable, Sequence

from django.db import models
from django.http import Http404, HttpResponse
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from annie.audit.services import change
from annie.common.errors import Refused
from annie.files.tables import CONTENT_TYPES, Cell, write_csv, write_xlsx
from annie.tenancy.actor import Actor
from annie.tenancy.models import AgencyOwned
from annie.tenancy.roles import Permission
from annie.tenancy.scope import agency_scope


def export_table(
    *,
    actor: Actor,
    permission: Permission,
    subject: models.Model,
    name: str,
    format: str,
    header: Sequence[str],
    rows: Iterable[Sequence[Cell]],
    case_ids: Iterable[int] = (),
) -> HttpResponse:
    """A download, as "csv" or "xlsx". Any other format is a 404.

    `name` completes "exported …", as in "the placements", and names the file. It goes on the
    trail, so it is never something that a user typed. `subject` is the agency, or what the table
    is about. The export shows on the timelines of `case_ids`.
    """
    actor.require(permission)
    require_format(format)
    stem = slugify(name.removeprefix("the "))
    with agency_scope(actor.agency):
        listed = list(rows)
        today = timezone.localdate()
    try:
        content = write_csv(header, listed) if format == "csv" else write_xlsx(header, listed)
    except ValueError as too_much:
        raise Refused(str(too_much)) from None
    with change(actor, permission, subject if isinstance(subject, AgencyOwned) else None) as trail:
        after = {"name": name, "format": format, "rows": len(listed)}
        trail.record("export.made", subject, after=after, cases=case_ids)
    return download(content, f"{actor.agency.slug}-{stem}-{today}", format)


def require_format(format: str) -> None:
    if format not in CONTENT_TYPES:
        raise Http404


def download(content: bytes, stem: str, format: str) -> HttpResponse:
    return attachment(content, f"{stem}.{format}", CONTENT_TYPES[format])


def attachment(content: bytes | str, name: str, content_type: str) -> HttpResponse:
    headers = {"Content-Disposition": content_disposition_header(True, name) or ""}
    return HttpResponse(content, content_type=content_type, headers=headers)
