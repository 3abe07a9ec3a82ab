from typing import Any

from django.http import HttpResponse
from rest_framework import serializers as s

from annie.affiliates.models import Affiliate
from annie.api.framework.operations import Call, operation
from annie.api.framework.pagination import Paging, filters_of, page, page_of
from annie.api.framework.serializers import Body, Id, list_of, several
from annie.api.serializers.imports import (
    ImportKind,
    ImportSerializer,
    ImportSummary,
    RememberedWord,
    Vocabulary,
    import_detail,
    import_summary,
)
from annie.api.serializers.jobs import STARTS_A_JOB
from annie.api.serializers.queries import TABLES, FormatQuery
from annie.common.queries import get_all_or_not_found
from annie.fields.checks import MOST_FIELDS
from annie.imports import models
from annie.imports.downloads import download
from annie.imports.kinds import KINDS, Kind
from annie.imports.models import Import
from annie.imports.previews import MOST_WORDS
from annie.imports.selectors import kinds_for, reading_settings, vocabularies
from annie.imports.services import steps
from annie.imports.services.words import Meanings, change_words
from annie.records.own_fields import LONGEST_LABEL, FieldType
from annie.tenancy.roles import Permission

TAG = "Imports"
IMPORT = Permission.IMPORT_FILES


class ImportQuery(Paging):
    kind = s.CharField(required=False, max_length=40)
    state = s.ChoiceField(Import.State.values, required=False)


class NewImport(Body):
    kind = s.ChoiceField(sorted(KINDS))
    file = s.FileField(help_text="CSV or an Excel workbook.")


class ImportSource(Body):
    sheet = s.CharField(required=False, max_length=255, trim_whitespace=False)
    encoding = s.ChoiceField(list(steps.ENCODINGS), required=False)


class ImportColumns(Body):
    mapping = s.DictField(
        child=s.CharField(max_length=200, allow_null=True),
        help_text="A column's key for each header. Any other header is left out.",
    )


class NewImportField(Body):
    header = s.CharField(max_length=1000, trim_whitespace=False)
    label = s.CharField(max_length=LONGEST_LABEL, required=False)  # type: ignore[assignment]
    type = s.ChoiceField([each.value for each in FieldType], required=False)


class NewImportFields(Body):
    new_fields = several(NewImportField, MOST_FIELDS)


class ImportAnswers(Body):
    answers = s.DictField(child=s.CharField(max_length=40), help_text="By each question's key.")


class WordMeaning(Body):
    vocabulary = s.CharField(max_length=60)
    word = s.CharField(max_length=300)
    meaning = s.CharField(
        max_length=100, allow_null=True, help_text="One of its vocabulary's. Null forgets the word."
    )


class WordMeanings(Body):
    words = several(WordMeaning, MOST_WORDS)


def _meanings(call: Call) -> Meanings:
    return {(each["vocabulary"], each["word"]): each["meaning"] for each in call.body["words"]}


class Spelling(Body):
    name = s.CharField(max_length=200)
    affiliate = Id()


class ImportCheck(Body):
    spellings = several(
        Spelling, 100, least=0, required=False, help_text="Whose the unknown names are."
    )


class ImportCommit(Body):
    revision = Id(help_text="That of the import whose preview you read.")


def _step(path: str, body: type[Body] | None = None) -> Any:
    return operation(f"POST imports/{{import}}/{path}", IMPORT, body=body, returns=ImportSerializer)


@operation("GET import-kinds/", IMPORT, returns=list_of(ImportKind))
def list_import_kinds(call: Call) -> Any:
    """List the kinds of file that can be imported, with their columns."""
    settings = reading_settings()
    kinds = [
        {"key": kind.key, "title": kind.title, "columns": kind.layout.columns(settings)}
        for kind in kinds_for(call.actor)
    ]
    return {"results": kinds}


@operation("GET import-kinds/{kind}/template/", IMPORT, query=FormatQuery, files=TABLES)
def get_import_template(call: Call, kind: Kind) -> HttpResponse:
    """Download a file to fill in."""
    format = call.query["format"]
    return download(
        kind.layout.template(format, reading_settings()), f"{kind.key}-template", format
    )


@operation("GET import-vocabularies/", IMPORT, returns=list_of(Vocabulary))
def list_import_vocabularies(call: Call) -> Any:
    """List the kinds of word that Annie asks about, with what a word of each can mean."""
    kinds = vocabularies().values()
    return {"results": [{"key": k.key, "title": k.title, "meanings": k.answers()} for k in kinds]}


@operation("GET import-words/", IMPORT, query=Paging, returns=page_of(RememberedWord))
def list_import_words(call: Call) -> Any:
    """List the words whose meaning the agency has given."""
    return page(call, models.RememberedWord.objects.all(), list)


@operation("POST import-words/", IMPORT, body=WordMeanings, status=204)
def change_import_words(call: Call) -> None:
    """Change or forget remembered words. Cases that are already imported stay as they are."""
    change_words(actor=call.actor, meanings=_meanings(call))


@operation("GET imports/", IMPORT, query=ImportQuery, returns=page_of(ImportSummary))
def list_imports(call: Call) -> Any:
    """List imports."""
    allowed = Import.objects.filter(kind__in=[kind.key for kind in kinds_for(call.actor)])
    rows = allowed.filter(**filters_of(call)).select_related("created_by")
    return page(call, rows, lambda found: [import_summary(each) for each in found])


@operation(
    "POST imports/", IMPORT, body=NewImport, upload=True, returns=ImportSerializer, status=201
)
def start_import(call: Call) -> Any:
    """Upload a file.

    Nothing is imported yet: confirm its columns, answer any questions, read the preview and
    commit. After each step a large file is `reading` until its `job` has ended.
    """
    file, kind = call.body["file"], call.body["kind"]
    steps.require_size(file.size)
    return import_detail(
        steps.start_import(actor=call.actor, kind=kind, name=file.name, content=file.read())
    )


@operation("GET imports/{import}/", IMPORT, returns=ImportSerializer)
def get_import(call: Call, import_: Import) -> Any:
    """Read an import, with what was found in its file."""
    return import_detail(import_)


@_step("source/", ImportSource)
def choose_import_source(call: Call, import_: Import) -> Any:
    """Read another of a workbook's sheets, or the text in another encoding."""
    return import_detail(steps.choose_source(actor=call.actor, import_=import_, **call.body))


@_step("columns/", ImportColumns)
def confirm_import_columns(call: Call, import_: Import) -> Any:
    """Say what each header holds, and have the file checked."""
    mapping = {header: key or "" for header, key in call.body["mapping"].items()}
    return import_detail(steps.confirm_columns(actor=call.actor, import_=import_, mapping=mapping))


@_step("fields/", NewImportFields)
def describe_import_fields(call: Call, import_: Import) -> Any:
    """Overrule the name or the type that Annie proposed for a new field."""
    fields = {each.pop("header"): each for each in call.body["new_fields"]}
    return import_detail(
        steps.describe_new_fields(actor=call.actor, import_=import_, fields=fields)
    )


@_step("answers/", ImportAnswers)
def answer_import_questions(call: Call, import_: Import) -> Any:
    """Answer the preview's questions, or overrule its assumptions."""
    return import_detail(steps.answer_questions(actor=call.actor, import_=import_, **call.body))


@_step("words/", WordMeanings)
def explain_import_words(call: Call, import_: Import) -> Any:
    """Say what the preview's words mean. The agency's later files are read the same way."""
    meanings = _meanings(call)
    return import_detail(steps.explain_words(actor=call.actor, import_=import_, meanings=meanings))


@_step("check/", ImportCheck)
def check_import(call: Call, import_: Import) -> Any:
    """Check the file again, after the agency's data has changed."""
    given = call.body.get("spellings", [])
    affiliates = get_all_or_not_found(Affiliate.objects, [each["affiliate"] for each in given])
    spellings = {each["name"]: affiliates[each["affiliate"]] for each in given}
    return import_detail(steps.check_again(actor=call.actor, import_=import_, spellings=spellings))


@operation("POST imports/{import}/commit/", IMPORT, body=ImportCommit, **STARTS_A_JOB)
def commit_import(call: Call, import_: Import) -> Any:
    """Import all of a file that is `ready`, or none of it.

    Read the import once the job is done. It is `committed`, unless the agency's data changed so
    that the preview was no longer true: then nothing was saved, and it has a new preview.
    """
    return steps.commit_import(actor=call.actor, import_=import_, **call.body)


@_step("discard/")
def discard_import(call: Call, import_: Import) -> Any:
    """Discard an import, and delete its file."""
    steps.discard_import(actor=call.actor, import_=import_)
    return import_detail(import_)
