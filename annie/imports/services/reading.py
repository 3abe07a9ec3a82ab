"""The slow half of an import: reading its file, checking it and committing it."""

import logging
import traceback
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass, replace
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import Error

from annie.audit.services import Trail, change
from annie.common.errors import NotFound, Refused, Stale
from annie.files.layouts import Reading, Settings
from annie.files.layouts.layout import unknown_column
from annie.files.tables import BadFile, Table
from annie.files.tables.faults import refusal
from annie.imports import previews
from annie.imports.bare_numbers import with_stored_numbers
from annie.imports.kinds import KINDS, Assessment
from annie.imports.models import Content, Import, Upload
from annie.imports.selectors import access_import, reading_settings, remembered_mapping
from annie.imports.services.new_fields import FieldAdditions, new_field_columns
from annie.jobs.runner import Abandoned, JobRun
from annie.tenancy.actor import Actor, Channel
from annie.tenancy.roles import Permission

logger = logging.getLogger(__name__)

State = Import.State
Report = Callable[[str, float], None]


@dataclass(frozen=True)
class _Check:
    settings: Settings
    reading: Reading[Any]
    assessment: Assessment
    preview: dict[str, Any]
    additions: FieldAdditions


def importing(actor: Actor) -> Actor:
    return replace(actor, channel=Channel.IMPORT)


def examine(
    actor: Actor,
    import_: Import,
    report: Report = lambda message, progress: None,
    finishing: Callable[[], AbstractContextManager[None]] = nullcontext,
) -> None:
    """Read the file as far as the user has settled it: its columns, or else a whole preview."""
    upload, found = _upload(import_), None
    report("Opening the file…", 0.1)
    try:
        with _crash_as_refusal(import_, upload):
            table = _open(import_, upload)
            state, layout = State.COLUMNS, KINDS[import_.kind].layout
            remembered = remembered_mapping(import_.kind)
            upload.survey = previews.survey(layout, table, reading_settings(), remembered)
            upload.survey["new_field_columns"] = new_field_columns(layout.holders)
            if upload.mapping is not None:
                report(f"Checking {len(table.rows):,} rows…", 0.4)
                found = _check(actor, import_, upload, table)
    except BadFile as bad:
        state, upload.preview = State.UNREADABLE, {"errors": previews.faults(bad.faults)}
    with finishing(), change(actor, Permission.IMPORT_FILES, import_) as trail:
        _require_unchanged(import_)
        if found:
            _save_preview(trail, import_, upload, found.preview)
        else:
            upload.save()
            advance(import_, state)
            trail.record("import.read", import_, after={"state": state})


def examine_job(work: JobRun, import_id: int) -> None:
    actor = importing(work.actor)
    examine(actor, access_import(actor, import_id), work.report, work.finishing)


def commit_job(work: JobRun, import_id: int) -> None:
    """Save exactly what the preview showed, or make a new preview if the data has changed."""
    actor = importing(work.actor)
    import_ = access_import(actor, import_id)
    upload = _upload(import_)
    work.report("Opening the file…", 0.05)
    table = _open(import_, upload)
    work.report(f"Checking {len(table.rows):,} rows again…", 0.2)
    found = _check(actor, import_, upload, table)
    if not found.preview["errors"]:
        work.report("Preparing to save…", 0.5)
        found.assessment.prepare()
    work.report("Saving…", 0.7)
    with work.finishing(), change(actor, Permission.IMPORT_FILES, import_) as trail:
        _require_unchanged(import_)
        if found.settings != reading_settings(upload.answers):
            found = _check(actor, import_, upload, table)
        elif not found.assessment.is_current():
            found = _assessed(actor, import_, found.settings, found.reading, found.additions)
        if found.preview["digest"] != upload.preview["digest"]:
            _save_preview(trail, import_, upload, {**found.preview, "overtaken": True})
            return
        found.additions.save(actor, import_.kind)
        found.assessment.save()
        close(import_, State.COMMITTED)
        trail.record("import.committed", import_, after={"kind": import_.kind, **import_.counts})


def advance(import_: Import, state: Import.State) -> None:
    import_.state = state
    import_.revision += 1
    import_.save()


def close(import_: Import, state: Import.State) -> None:
    Upload.objects.filter(import_of=import_).only("pk").delete()
    advance(import_, state)


def _upload(import_: Import) -> Upload:
    if upload := Upload.objects.filter(import_of=import_).first():
        return upload
    raise Stale("This import has ended.")


@contextmanager
def _crash_as_refusal(import_: Import, upload: Upload) -> Iterator[None]:
    """A file that crashes the reader still gets an answer, and does not stay half read."""
    try:
        yield
    except (Abandoned, BadFile, Error, NotFound, PermissionDenied, Refused, Stale):
        raise
    except Exception as error:
        # The exception's own message is left out, since it may quote a cell.
        frames = "".join(traceback.format_tb(error.__traceback__))
        logger.error("Reading import %s raised %s.\n%s", import_.pk, type(error).__name__, frames)
        raise refusal(
            upload.name,
            "Annie failed while reading this file, and imported nothing.",
            "Save it again as .xlsx or CSV. If that does not help, tell whoever runs Annie "
            f"that the log has more on import {import_.pk}.",
        ) from None


def _open(import_: Import, upload: Upload) -> Table:
    data = Content.objects.filter(upload=upload).values_list("data", flat=True).first()
    if data is None:
        raise Stale("This import has ended.")
    return KINDS[import_.kind].layout.open(
        bytes(data),
        upload.name,
        encoding=upload.encoding or None,
        sheet=upload.sheet or None,
        # Known headers help to find the header row below a title. Once the mapping is confirmed
        # only it is used, so that the same row is found every time.
        remembered=remembered_mapping(import_.kind) if upload.mapping is None else upload.mapping,
    )


def _check(actor: Actor, import_: Import, upload: Upload, table: Table) -> _Check:
    settings = reading_settings(upload.answers)
    table = with_stored_numbers(table, upload.mapping or {})
    additions = FieldAdditions.proposed(upload, table, settings.own_fields)
    reading = KINDS[import_.kind].layout.read(
        table, additions.mapping, replace(settings, own_fields=additions.fields)
    )
    additions = additions.with_choices_from(reading)
    reading = replace(reading, own_fields=additions.fields)
    if errors := additions.errors():
        # Cells are not judged against a field that cannot be made.
        answered = tuple(word for word in reading.words if word.answer)
        reading = replace(reading, entries=(), errors=tuple(errors), questions=(), words=answered)
    # `annie check` warns of a column that it does not recognise, so the preview does too.
    left_out = [
        unknown_column(table, header["name"])
        for header in upload.survey["headers"]
        if header["usual"] is None and (upload.mapping or {}).get(header["name"]) == ""
    ]
    reading = replace(reading, warnings=(*left_out, *reading.warnings))
    return _assessed(actor, import_, settings, reading, additions)


def _assessed(
    actor: Actor,
    import_: Import,
    settings: Settings,
    reading: Reading[Any],
    additions: FieldAdditions,
) -> _Check:
    assessment = KINDS[import_.kind].assess(actor, reading)
    preview = previews.preview(reading, assessment, additions.described())
    return _Check(settings, reading, assessment, preview, additions)


def _save_preview(trail: Trail, import_: Import, upload: Upload, preview: dict[str, Any]) -> None:
    upload.preview, import_.counts = preview, preview["counts"]
    upload.save()
    state = State.WRONG if preview["errors"] else State.READY
    advance(import_, State.QUESTIONS if preview["questions"] else state)
    trail.record("import.checked", import_, after={"state": import_.state, **import_.counts})


def _require_unchanged(import_: Import) -> None:
    if not Import.objects.filter(pk=import_.pk, revision=import_.revision).exists():
        raise Stale("Someone else has just worked on this import. Look at it again.")
