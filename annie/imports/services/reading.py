"""The slow half of an import: reading its file, checking it and committing it."""

import gc
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass, replace
from typing import Any

from annie.audit.services import Trail, change
from annie.common.errors import Stale
from annie.files.layouts import Reading, Settings
from annie.files.tables import BadFile, Table
from annie.imports import previews
from annie.imports.kinds import KINDS, Assessment
from annie.imports.models import Content, Import, Upload
from annie.imports.packing import pack, unpack
from annie.imports.selectors import access_import, reading_settings, remembered_mapping
from annie.jobs.runner import JobRun
from annie.tenancy.actor import Actor, Channel
from annie.tenancy.roles import Permission

State = Import.State
Report = Callable[[str, float], None]


@dataclass(frozen=True)
class _Check:
    settings: Settings
    reading: Reading[Any]
    assessment: Assessment
    preview: dict[str, Any]


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A big file makes millions of objects and no cycles. Walking them is a fifth of the work."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


def importing(actor: Actor) -> Actor:
    return replace(actor, channel=Channel.IMPORT)


def examine(
    actor: Actor,
    import_: Import,
    report: Report = lambda message, progress: None,
    finishing: Callable[[], AbstractContextManager[None]] = nullcontext,
) -> None:
    """Read the file as far as the user has settled it: its columns, or else a whole preview."""
    upload, found, packed = _upload(import_), None, None
    report("Opening the file…", 0.1)
    try:
        table = _open(import_, upload)
    except BadFile as bad:
        state, upload.preview = State.UNREADABLE, {"errors": previews.faults(bad.faults)}
    else:
        state, layout = State.COLUMNS, KINDS[import_.kind].layout
        remembered = remembered_mapping(import_.kind)
        upload.survey = previews.survey(layout, table, reading_settings(), remembered)
        if upload.mapping is not None:
            report(f"Checking {len(table.rows):,} rows…", 0.4)
            found = _check(actor, import_, upload, table)
        elif table.sheet:
            packed = pack(table)
    with finishing(), change(actor, Permission.IMPORT_FILES, import_) as trail:
        _require_same(import_)
        if found:
            _keep_preview(trail, import_, upload, found.preview)
        else:
            upload.save()
            if packed:
                Content.objects.filter(upload=upload).update(packed=packed)
            advance(import_, state)
            trail.record("import.read", import_, after={"state": state})


@_collector_paused()
def examine_job(work: JobRun, import_id: int) -> None:
    actor = importing(work.actor)
    examine(actor, access_import(actor, import_id), work.report, work.finishing)


@_collector_paused()
def commit_job(work: JobRun, import_id: int) -> None:
    """Saves just what the preview showed. If that is no longer so, it makes a new preview."""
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
        _require_same(import_)
        if found.settings != reading_settings(upload.answers):
            found = _check(actor, import_, upload, table)
        elif not found.assessment.is_current():
            found = _assessed(actor, import_, found.settings, found.reading)
        if found.preview["digest"] != upload.preview["digest"]:
            _keep_preview(trail, import_, upload, {**found.preview, "overtaken": True})
            return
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


def _open(import_: Import, upload: Upload) -> Table:
    content = Content.objects.filter(upload=upload)
    if upload.mapping is not None and (packed := content.values_list("packed", flat=True).first()):
        return unpack(bytes(packed))
    data = content.values_list("data", flat=True).first()
    if data is None:
        raise Stale("This import has ended.")
    return KINDS[import_.kind].layout.open(
        bytes(data),
        upload.name,
        encoding=upload.encoding or None,
        sheet=upload.sheet or None,
        # To find the header below a title. Once it is confirmed, nothing else may move it.
        remembered=remembered_mapping(import_.kind) if upload.mapping is None else upload.mapping,
    )


def _check(actor: Actor, import_: Import, upload: Upload, table: Table) -> _Check:
    settings = reading_settings(upload.answers)
    reading = KINDS[import_.kind].layout.read(table, upload.mapping, settings)
    return _assessed(actor, import_, settings, reading)


def _assessed(actor: Actor, import_: Import, settings: Settings, reading: Reading[Any]) -> _Check:
    assessment = KINDS[import_.kind].assess(actor, reading)
    return _Check(settings, reading, assessment, previews.preview(reading, assessment))


def _keep_preview(trail: Trail, import_: Import, upload: Upload, preview: dict[str, Any]) -> None:
    upload.preview, import_.counts = preview, preview["counts"]
    upload.save()
    state = State.WRONG if preview["errors"] else State.READY
    advance(import_, State.QUESTIONS if preview["questions"] else state)
    trail.record("import.checked", import_, after={"state": import_.state, **import_.counts})


def _require_same(import_: Import) -> None:
    if not Import.objects.filter(pk=import_.pk, revision=import_.revision).exists():
        raise Stale("Someone else has just worked on this import. Look at it again.")
