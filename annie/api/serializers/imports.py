"""An import as it is read."""

from typing import Any

from rest_framework import serializers as s

from annie.api.framework.serializers import Answer, Moment, Named, numbers, texts
from annie.api.serializers.jobs import JobSerializer
from annie.imports.models import Import, Upload
from annie.imports.previews import MOST_LISTED, MOST_WORDS
from annie.imports.selectors import active_job


class Column(Answer):
    key = s.CharField()
    title = s.CharField()
    required = s.BooleanField()  # type: ignore[assignment]


class ImportKind(Answer):
    key = s.CharField()
    title = s.CharField()
    columns = Column(many=True)


class Header(Answer):
    name = s.CharField()
    column = s.CharField(allow_null=True, help_text="Its key: as confirmed, or else as recognised.")
    guess = s.CharField(allow_null=True, help_text="The key that it may be, if Annie is not sure.")
    reason = s.CharField(allow_null=True, help_text="Why Annie guessed so.")


class ImportFile(Answer):
    name = s.CharField()
    rows = s.IntegerField()
    sheet = s.CharField(allow_null=True)
    sheets = texts()
    encoding = s.CharField(allow_null=True)
    headers = Header(many=True)
    columns = Column(many=True, help_text="What a header can be confirmed as.")
    new_field_columns = Column(
        many=True,
        default=list,
        help_text="Confirm any number of headers as these, to make fields of them.",
    )


class RowFault(Answer):
    column = s.CharField()
    value = s.CharField()
    message = s.CharField()
    remedy = s.CharField()
    rows = numbers()
    more_rows = s.IntegerField(help_text="How many further rows have it.")


class ImportItem(Answer):
    row = s.IntegerField()
    name = s.CharField(source="label")
    details = texts()


class Question(Answer):
    key = s.CharField()
    column = s.CharField()
    text = s.CharField()
    options = s.DictField(child=s.CharField(), help_text="What each answer means.")


class Assumption(Answer):
    key = s.CharField()
    column = s.CharField()
    value = s.CharField()
    reason = s.CharField()


class UnknownWord(Answer):
    vocabulary = s.CharField()
    word = s.CharField(source="text")
    hint = s.CharField()
    column = s.CharField(help_text="Where it is first met, with `row`.")
    row = s.IntegerField()
    count = s.IntegerField(help_text="How many cells hold it.")
    meaning = s.CharField(allow_null=True, help_text="Null until the agency has said.")


class RememberedWord(Answer):
    id = s.IntegerField()
    vocabulary = s.CharField()
    word = s.CharField(help_text="In lower case.")
    meaning = s.CharField()


class Vocabulary(Answer):
    key = s.CharField()
    title = s.CharField()
    meanings = s.DictField(child=s.CharField(), help_text="What a word can mean, with labels.")


class FieldAddition(Answer):
    header = s.CharField()
    name = s.CharField(source="label")
    holder = s.CharField()
    type = s.CharField()
    is_new = s.BooleanField(help_text="False for a stored field that only gains choices.")
    choices = texts(help_text="Those that are added.")


class Preview(Answer):
    __doc__ = f"What importing would do. Each list stops at {MOST_LISTED:,} items."

    new = ImportItem(many=True)
    changed = ImportItem(many=True)
    errors = RowFault(many=True)  # type: ignore[assignment]
    notes = RowFault(many=True)
    questions = Question(many=True, help_text="What the file leaves open.")
    assumptions = Assumption(many=True, help_text="What Annie settled. An answer overrules it.")
    unknown_affiliates = texts()
    new_fields = FieldAddition(many=True, help_text="Fields and choices that the commit adds.")
    words = UnknownWord(
        many=True,
        help_text=f"Up to {MOST_WORDS} words that Annie does not know by itself, the open ones "
        "first. An open one is also among the errors, or among the notes if it is kept as written.",
    )


class Counts(Answer):
    new = s.IntegerField()
    changed = s.IntegerField()
    unchanged = s.IntegerField()
    errors = s.IntegerField()  # type: ignore[assignment]
    notes = s.IntegerField()


class ImportSummary(Answer):
    id = s.IntegerField()
    kind = s.CharField()
    state = s.ChoiceField(Import.State.values)
    size = s.IntegerField(help_text="In bytes.")
    counts = Counts(allow_null=True, help_text="Null until the file has been checked.")
    revision = s.IntegerField()
    created_by = Named(allow_null=True)
    created_at = Moment()


class ImportSerializer(ImportSummary):
    job = JobSerializer(allow_null=True, help_text="The job at work on it, if one is.")
    file = ImportFile(allow_null=True, help_text="Null until it is read, and once it has ended.")
    preview = Preview(allow_null=True)


def import_summary(import_: Import) -> dict[str, Any]:
    return {**vars(import_), "counts": import_.counts or None, "created_by": import_.created_by}


def import_detail(import_: Import) -> dict[str, Any]:
    # The job is read first. If it ends between the two reads, the caller only asks once more.
    job = active_job(import_)
    upload = Upload.objects.select_related("import_of").filter(import_of=import_).first()
    return {
        **import_summary(upload.import_of if upload else Import.objects.get(pk=import_.pk)),
        "job": job,
        "file": _file(upload) if upload and upload.survey else None,
        "preview": _preview(upload.preview) if upload and upload.preview else None,
    }


def _file(upload: Upload) -> dict[str, Any]:
    survey = upload.survey
    return {
        **survey,
        "name": upload.name,
        "sheet": survey["sheet"] or None,
        "encoding": survey["encoding"] or None,
        "headers": [_header(each, upload.mapping) for each in survey["headers"]],
    }


def _header(surveyed: dict[str, Any], mapping: dict[str, str] | None) -> dict[str, Any]:
    """A guess is kept apart, so that a program which confirms every `column` takes none unseen."""
    name, key, doubt = surveyed["name"], surveyed["guess"], surveyed.get("doubt")
    column = mapping.get(name) if mapping else None if doubt else key
    guess = key if doubt else None
    return {"name": name, "column": column or None, "guess": guess, "reason": doubt or None}


def _preview(stored: dict[str, Any]) -> dict[str, Any]:
    """Fill in the missing lists, since the preview of an unreadable file has only errors."""
    return {
        **{name: stored.get(name, []) for name in ("new", "changed", "errors", "notes")},
        "questions": [{**q, "options": dict(q["options"])} for q in stored.get("questions", ())],
        "words": [{**w, "meaning": w["answer"] or None} for w in stored.get("words", ())],
        "new_fields": stored.get("fields", []),
        "assumptions": stored.get("choices", []),
        "unknown_affiliates": [name for name, _ in stored.get("unknown_affiliates", ())],
    }
