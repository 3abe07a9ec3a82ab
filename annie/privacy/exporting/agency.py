"""A whole agency as one ZIP file: lists for a spreadsheet, and every table for a program."""

import io
import json
from collections.abc import Iterator
from itertools import count, islice
from zipfile import ZIP_DEFLATED, ZipFile

from django.template.loader import render_to_string
from django.utils import timezone

from annie.affiliates.models import CapacityApproval
from annie.audit import selectors as trail
from annie.audit.descriptions import describe_entries
from annie.cases.models import Case
from annie.files.tables import Cell, write_csv
from annie.imports.exports import Sheet, affiliates_sheet, capacity_sheet, cases_sheet
from annie.operations.backup.create import read_snapshot
from annie.placements.models import Seat
from annie.privacy.exporting.tables import LEFT_OUT, tables
from annie.tenancy.actor import Actor

_ROWS_A_FILE = 200_000  # This is well within what a spreadsheet opens.
_PLACEMENTS = {
    "Round": "round__name",
    "Round State": "round__state",
    "Case Number": "case__number",
    "People": "case__size",
    "Affiliate": "affiliate__name",
    "Recommended": "recommended__name",
}


def build_archive(actor: Actor) -> bytes:
    """Build the ZIP file in memory, since a temporary file would leave personal data on disk."""
    file = io.BytesIO()
    with ZipFile(file, "w", ZIP_DEFLATED) as archive, read_snapshot():
        context = {"agency": actor.agency, "left_out": LEFT_OUT}
        archive.writestr("README.txt", render_to_string("privacy/archive_readme.txt", context))
        archive.writestr("checkpoint.json", trail.checkpoint().to_json())
        for name, sheet in _sheets(actor):
            archive.writestr(f"{name}.csv", write_csv(sheet.header, sheet.rows))
        # `str` keeps the microseconds of a time, on which the trail's digests depend.
        encoder = json.JSONEncoder(ensure_ascii=False, default=str)
        for label, rows in tables():
            with archive.open(f"tables/{label}.jsonl", "w", force_zip64=True) as lines:
                for row in rows.iterator(chunk_size=200):
                    lines.write(f"{encoder.encode(row)}\n".encode())
    return file.getvalue()


def _sheets(actor: Actor) -> Iterator[tuple[str, Sheet]]:
    yield "cases", cases_sheet(Case.objects.order_by("pk"))
    yield "affiliates", affiliates_sheet()
    for year in sorted(set(CapacityApproval.objects.values_list("fiscal_year", flat=True))):
        yield f"capacity-{year}", capacity_sheet(year)
    seats = Seat.objects.order_by("round", "pk").values_list(*_PLACEMENTS.values())
    yield "placements", Sheet(list(_PLACEMENTS), list(map(list, seats)))
    lines = _trail_rows(actor)
    for part in count(1):
        if not (rows := list(islice(lines, _ROWS_A_FILE))):
            return
        yield f"trail-{part}", Sheet(("Entry", "When", "Who", "Role", "Did", "Note"), rows)


def _trail_rows(actor: Actor) -> Iterator[list[Cell]]:
    last = 0
    while batch := list(trail.entries().reverse().filter(number__gt=last)[:2000]):
        for line in describe_entries(actor, batch):
            entry = line.entry
            when = timezone.localtime(entry.at)
            yield [entry.number, when, line.who, entry.role, line.text, line.note]
        last = batch[-1].number
