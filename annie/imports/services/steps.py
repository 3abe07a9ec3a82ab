"""The steps that a user takes with an import. Each may leave a job at work on it."""

from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import timedelta
from typing import Any

from django.utils import timezone

from annie.affiliates.models import Affiliate
from annie.affiliates.services.affiliates import save_affiliate
from annie.audit.services import Trail, change
from annie.common.errors import Refused, Stale
from annie.files.layouts.country_columns import COUNTRIES, THREE_LETTERS
from annie.files.layouts.date_columns import DATES
from annie.files.layouts.words import word_key
from annie.files.tables import Limits, name_key
from annie.files.tables.limits import megabytes
from annie.imports.models import Content, Import, RememberedMapping, Upload
from annie.imports.selectors import access_import, access_kind, active_job, remembered_mapping
from annie.imports.services.new_fields import NEW_FIELD_KEYS
from annie.imports.services.reading import advance, close, examine, importing
from annie.imports.services.words import Meanings, store_words
from annie.jobs.models import Job
from annie.jobs.services import start_job
from annie.records.own_fields import FieldType
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.scope import agency_scope

State = Import.State

READ_JOB, COMMIT_JOB, SMALL_COMMIT_JOB = "import.read", "import.commit", "import.commit_small"
# A file up to this size is read while the user waits, and is not queued behind long jobs.
SMALL_BYTES = 64 * 1024
KEPT_FOR = timedelta(hours=24)
CONVENTIONS = {each.topic: each for each in (DATES, COUNTRIES, THREE_LETTERS)}
ENCODINGS = {
    "windows-1252": "Western European",
    "windows-1250": "Central European",
    "windows-1251": "Cyrillic",
    "windows-1253": "Greek",
    "windows-1254": "Turkish",
    "windows-1255": "Hebrew",
    "windows-1256": "Arabic",
    "windows-1257": "Baltic",
    "mac-roman": "Western European, from an older Mac",
}
_CHECKED = (State.QUESTIONS, State.WRONG, State.READY)


def require_size(size: int) -> None:
    if size > (limit := Limits().file_bytes):
        message = f"The file is over the limit of {megabytes(limit)}. Split it into smaller files."
        raise Refused(message, field="file")


def start_import(*, actor: Actor, kind: str, name: str, content: bytes) -> Import:
    access_kind(actor, kind)
    require_size(len(content))
    with change(importing(actor), Permission.IMPORT_FILES) as trail:
        import_ = Import.objects.create(kind=kind, size=len(content), created_by=actor.user)
        plain_name = "".join(filter(str.isprintable, name))[:255]
        upload = Upload.objects.create(import_of=import_, name=plain_name)
        Content.objects.create(upload=upload, data=content)
        trail.record("import.uploaded", import_, after={"kind": kind, "bytes": import_.size})
    return _read(actor, import_)


def choose_source(*, actor: Actor, import_: Import, sheet: str = "", encoding: str = "") -> Import:
    """Read another of a workbook's sheets, or the text in another encoding."""
    with _step(actor, import_) as (trail, import_, upload):
        if sheet and sheet not in upload.survey.get("sheets", ()):
            raise Refused("The workbook has no such sheet.", field="sheet")
        if encoding and encoding not in ENCODINGS:
            raise Refused(f"Choose one of {', '.join(ENCODINGS)}.", field="encoding")
        upload.sheet, upload.encoding, upload.mapping, upload.answers = sheet, encoding, None, {}
        _reopen(trail, import_, upload, "import.source_chosen")
    return _read(actor, import_)


def confirm_columns(*, actor: Actor, import_: Import, mapping: Mapping[str, str]) -> Import:
    """`mapping` gives a column's key for each header. Any other header is left out."""
    with _step(actor, import_, State.COLUMNS, *_CHECKED) as (trail, import_, upload):
        headers = {each["name"]: each for each in upload.survey["headers"]}
        if not set(mapping) <= set(headers):
            raise Refused("The file has no such header.", field="mapping")
        confirmed = {header: mapping.get(header, "") for header in headers}
        if faults := mapping_faults(upload, confirmed):
            raise Refused(" ".join(dict.fromkeys(faults.values())), field="mapping")
        if upload.mapping not in (None, confirmed):
            upload.answers = {}  # The answers were about other columns.
        upload.mapping = confirmed
        _remember(import_.kind, confirmed, headers)
        _reopen(trail, import_, upload, "import.columns_confirmed")
    return _read(actor, import_)


def mapping_faults(upload: Upload, mapping: Mapping[str, str]) -> dict[str | None, str]:
    """Return faults by header. A fault of the whole mapping has the key None."""
    columns = {each["key"]: each for each in upload.survey["columns"]}
    used = Counter(mapping.values())
    faults: dict[str | None, str] = {}
    if absent := [
        f"“{c['title']}”" for key, c in columns.items() if c["required"] and not used[key]
    ]:
        faults[None] = f"Say which of the file's columns holds {' and '.join(absent)}."
    new = [each["key"] for each in upload.survey.get("new_field_columns", ())]
    for header, key in mapping.items():
        if key in new:
            continue
        if key and key not in columns:
            faults[header] = "Choose one of Annie's columns, or leave it out."
        elif key and used[key] > 1:
            faults[header] = f"Only one column can be “{columns[key]['title']}”."
    return faults


def describe_new_fields(
    *, actor: Actor, import_: Import, fields: Mapping[str, Mapping[str, str]]
) -> Import:
    """Overrule the `label` or the `type` that Annie proposed for a new field, by its header."""
    with _step(actor, import_, *_CHECKED) as (trail, import_, upload):
        for header, said in fields.items():
            if (upload.mapping or {}).get(header) not in NEW_FIELD_KEYS:
                raise Refused("That column does not become a new field.", field="fields")
            if said.get("type", FieldType.TEXT) not in list(FieldType):
                raise Refused(f"The type must be one of {', '.join(FieldType)}.", field="fields")
            tidied = {part: " ".join(text.split()) for part, text in said.items()}
            upload.new_fields[header] = upload.new_fields.get(header, {}) | tidied
        _reopen(trail, import_, upload, "import.fields_described")
    return _read(actor, import_)


def answer_questions(*, actor: Actor, import_: Import, answers: Mapping[str, str]) -> Import:
    """Store answers, each under the key of a question or of a choice that the user overrules."""
    with _step(actor, import_, *_CHECKED) as (trail, import_, upload):
        asked = {each["key"] for name in ("questions", "choices") for each in upload.preview[name]}
        for key, answer in answers.items():
            convention = CONVENTIONS.get(key.partition(":")[0])
            if key not in asked or not convention or answer not in convention.labels:
                raise Refused("That is not an answer to one of this file's questions.", field=key)
        upload.answers = {**upload.answers, **answers}
        _reopen(trail, import_, upload, "import.answered", answers=dict(answers))
    return _read(actor, import_)


def explain_words(*, actor: Actor, import_: Import, meanings: Meanings) -> Import:
    """Remember what words of this file mean, and check it again."""
    with _step(actor, import_, *_CHECKED) as (trail, import_, upload):
        listed = {(each["vocabulary"], each["key"]) for each in upload.preview.get("words", ())}
        if any((kind, word_key(word)) not in listed for kind, word in meanings):
            raise Refused("That is not one of the words listed for this file.", field="words")
        store_words(meanings)
        _reopen(trail, import_, upload, "import.words_explained", count=len(meanings))
    return _read(actor, import_)


def check_again(
    *, actor: Actor, import_: Import, spellings: Mapping[str, Affiliate] | None = None
) -> Import:
    """Check the file against today's data, first adding `spellings` to their affiliates."""
    with _step(actor, import_) as (trail, import_, upload):
        for spelling, affiliate in (spellings or {}).items():
            known = Affiliate.objects.filter(pk=affiliate.pk).values_list("spellings", flat=True)
            others = [*(known.first() or ()), spelling]
            save_affiliate(actor=trail.actor, affiliate=affiliate, spellings=others)
        _reopen(trail, import_, upload, "import.reopened")
    return _read(actor, import_)


def commit_import(*, actor: Actor, import_: Import, revision: int) -> Job:
    """`revision` is that of the preview which the user saw. A second click gets the same job."""
    with change(importing(actor), Permission.IMPORT_FILES, import_) as trail:
        import_ = access_import(actor, import_.pk)
        if import_.state == State.COMMITTED:
            raise Stale("This file has already been imported.")
        if import_.state != State.READY:
            raise Refused(f"This file cannot be imported: {import_.get_state_display().lower()}.")
        if import_.revision != revision:
            raise Stale("The preview has changed since you saw it. Look at it again.")
        trail.nothing_changed()  # The job records its own entry.
        kind = SMALL_COMMIT_JOB if import_.size <= SMALL_BYTES else COMMIT_JOB
        return start_job(
            actor=trail.actor, kind=kind, subject=import_.subject, import_id=import_.pk
        )


def discard_import(*, actor: Actor, import_: Import) -> None:
    with _step(actor, import_) as (trail, import_, _):
        close(import_, State.DISCARDED)
        trail.record("import.discarded", import_, after={"kind": import_.kind})


def sweep_imports() -> None:
    """Uploads hold personal detail, so none is kept for long after its last step."""
    idle = Import.unscoped.exclude(state__in=Import.CLOSED).filter(
        updated_at__lt=timezone.now() - KEPT_FOR
    )
    for import_ in list(idle.select_related("agency")):
        with change(Actor.system(import_.agency), Permission.IMPORT_FILES) as trail:
            trail.nothing_changed()
            if idle.filter(pk=import_.pk).exists() and not active_job(import_):
                close(import_, State.DISCARDED)
                trail.record("import.expired", import_, after={"kind": import_.kind})


@contextmanager
def _step(
    actor: Actor, import_: Import, *states: Import.State
) -> Iterator[tuple[Trail, Import, Upload]]:
    with change(importing(actor), Permission.IMPORT_FILES, import_) as trail:
        import_ = access_import(actor, import_.pk)
        if import_.closed:
            raise Stale("This import has ended. Upload the file again.")
        if active_job(import_):
            raise Stale("Annie is at work on this file. Wait for that to end, or cancel it.")
        if states and import_.state not in states:
            raise Stale("This import is not at that step.")
        yield trail, import_, Upload.objects.defer("preview").get(import_of=import_)


def _reopen(trail: Trail, import_: Import, upload: Upload, action: str, **after: object) -> None:
    upload.preview, import_.counts = {}, {}
    upload.save()
    advance(import_, State.READING)
    trail.record(action, import_, after=after)


def _read(actor: Actor, import_: Import) -> Import:
    actor = importing(actor)
    if import_.size > SMALL_BYTES:
        start_job(actor=actor, kind=READ_JOB, subject=import_.subject, import_id=import_.pk)
    else:
        with agency_scope(actor.agency):
            examine(actor, import_)
    return import_


def _remember(
    kind: str, confirmed: Mapping[str, str], surveyed: Mapping[str, Mapping[str, Any]]
) -> None:
    if not all(any(map(str.isalpha, header)) for header in confirmed):
        return  # The file has no header, so these cells are some person's details.
    if any(key == "case" and any(map(str.isdigit, header)) for header, key in confirmed.items()):
        return  # So are these, which may be names: what heads the case numbers is one of them.
    present = set(map(name_key, confirmed))
    earlier = {h: key for h, key in remembered_mapping(kind).items() if name_key(h) not in present}
    # Leaving out what Annie did not recognise is no choice, and must not hide the column later.
    own = {
        header: key
        for header, key in confirmed.items()
        if key != surveyed[header]["usual"] and (key or surveyed[header]["guess"] is not None)
    }
    # A column that has a new header no longer goes by its old one.
    kept = {header: key for header, key in earlier.items() if not key or key not in own.values()}
    RememberedMapping.objects.update_or_create(kind=kind, defaults={"mapping": kept | own})
