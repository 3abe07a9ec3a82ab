"""Views that list, export and verify the audit trail, and download its checkpoint."""

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from annie.audit.descriptions import describe_entries
from annie.audit.models import Check, Entry
from annie.audit.selectors import entries, trail_length
from annie.audit.verification import Checkpoint
from annie.cases.models import Case
from annie.common.errors import Refused
from annie.imports.downloads import attachment, export_table
from annie.reports.oversight import checking
from annie.reports.oversight.filters import TrailFilter
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.views import POST, agency_view, redirect_to

PER_PAGE = 50
MOST_EXPORTED = 100_000
_HEADER = ("Entry", "Time", "Who", "Role", "Channel", "Action", "What happened", "Note", "Digest")


@agency_view(Permission.VIEW_TRAIL)
def page(request: HttpRequest, actor: Actor) -> HttpResponse:
    """List entries, paged by entry number because counting or skipping a million rows is slow."""
    filters = TrailFilter(request.GET, entries(), request=request)
    found = _matching(filters)
    before = request.GET.get("before", "")
    if before.isascii() and before.isdigit() and len(before) < 18:
        found = found.filter(number__lt=int(before))
    rows = list(found[: PER_PAGE + 1])
    number = filters.form.cleaned_data.get("case")
    context = {
        "form": filters.form,
        "lines": describe_entries(actor, rows[:PER_PAGE]),
        "older": rows[PER_PAGE - 1].number if len(rows) > PER_PAGE else None,
        "case": Case.objects.filter(number=number).first() if number else None,
        "check": Check.objects.order_by("pk").last(),
        "length": trail_length(),
    }
    return render(request, "reports/trail.html", context)


@agency_view(Permission.VIEW_TRAIL)
def export(request: HttpRequest, actor: Actor, format: str) -> HttpResponse:
    found = _matching(TrailFilter(request.GET, entries(), request=request))
    if found[MOST_EXPORTED:].exists():
        raise Refused(f"One export holds up to {MOST_EXPORTED:,} entries. Choose fewer days.")
    rows = (
        (
            line.entry.number,
            timezone.localtime(line.entry.at).isoformat(timespec="seconds"),
            line.who,
            line.entry.role,
            f"{line.entry.get_channel_display()} {line.token}".strip(),
            line.entry.action,
            line.text,
            line.note,
            line.entry.digest,
        )
        for line in describe_entries(actor, found.reverse())
    )
    return export_table(
        actor=actor,
        permission=Permission.VIEW_TRAIL,
        subject=actor.agency,
        name="the trail",
        format=format,
        header=_HEADER,
        rows=rows,
    )


@agency_view(Permission.VIEW_TRAIL, POST)
def check(request: HttpRequest, actor: Actor) -> HttpResponse:
    upload = request.FILES.get("checkpoint")
    checkpoint = Checkpoint.from_json(upload.read(10_000)) if upload else None
    return redirect_to("jobs:detail", checking.request_check(actor=actor, checkpoint=checkpoint).pk)


@agency_view(Permission.VIEW_TRAIL)
def checkpoint(request: HttpRequest, actor: Actor) -> HttpResponse:
    name = f"{actor.agency.slug}-checkpoint-{timezone.localdate()}.json"
    return attachment(checking.export_checkpoint(actor=actor).to_json(), name, "application/json")


def _matching(filters: TrailFilter) -> QuerySet[Entry]:
    """A filter that cannot be read matches nothing, rather than quietly everything."""
    return filters.qs if filters.is_valid() else Entry.objects.none()
