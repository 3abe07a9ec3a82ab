"""An import's steps after its upload. `detail` leads to whichever is next."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from annie.audit import descriptions
from annie.audit.selectors import entries_about
from annie.common.errors import Refused, Stale
from annie.imports.column_groups import column_groups
from annie.imports.forms import AnswersForm, NewFieldsForm, SourceForm, SpellingsForm
from annie.imports.kinds import KINDS
from annie.imports.models import Import, Upload
from annie.imports.previews import MOST_LISTED, MOST_WORDS
from annie.imports.selectors import access_import, active_job
from annie.imports.services import steps
from annie.imports.word_forms import WordsForm
from annie.jobs.selectors import latest_job
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission
from annie.tenancy.views import FORM, GET, POST, View, agency_view, redirect_to
from annie.ui.forms import refusals_on
from annie.ui.pagination import page_of

State = Import.State
_TABS = {"errors": "Errors", "notes": "To check", "changed": "Changed", "new": "New"}


def _step(methods: tuple[str, ...], *states: Import.State) -> Callable[[View], View]:
    """Serve `view(request, actor, upload)`. An import at another step is led there instead."""

    def decorate(view: View) -> View:
        @agency_view(Permission.IMPORT_FILES, methods)
        @wraps(view)
        def serve(request: HttpRequest, actor: Actor, pk: int) -> Any:
            import_ = access_import(actor, pk)
            upload = Upload.objects.filter(import_of=import_).first()
            if upload and import_.state in (states or State) and not active_job(import_):
                upload.import_of = import_
                return view(request, actor, upload)
            return redirect_to("imports:detail", pk)

        return serve

    return decorate


@agency_view(Permission.IMPORT_FILES, GET)
def detail(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    import_ = access_import(actor, pk)
    if job := active_job(import_):
        return redirect_to("jobs:detail", job.pk)
    upload = Upload.objects.select_related("import_of").filter(import_of=import_).first()
    if upload is None:
        import_.refresh_from_db()  # Its job may have ended just now.
        return _ended(request, actor, import_)
    state = upload.import_of.state
    if state == State.COLUMNS:
        return redirect_to("imports:columns", pk)
    if state == State.QUESTIONS:
        return redirect_to("imports:answers", pk)
    if upload.preview.get("open_words"):
        return redirect_to("imports:words", pk)
    if state in (State.WRONG, State.READY):
        return _preview(request, upload)
    return _page(request, "unread", upload, step=1, source=SourceForm(upload))


@_step(FORM, State.COLUMNS, State.QUESTIONS, State.WRONG, State.READY)
def columns(request: HttpRequest, actor: Actor, upload: Upload) -> HttpResponse:
    headers = upload.survey["headers"]
    mapping = upload.mapping or {each["name"]: each["guess"] or "" for each in headers}
    faults: dict[str | None, str] = {}
    if request.method == "POST":
        _require_seen(request, upload)
        mapping = {
            h["name"]: request.POST.get(f"column_{position}", "")
            for position, h in enumerate(headers)
        }
        if not (faults := steps.mapping_faults(upload, mapping)):
            steps.confirm_columns(actor=actor, import_=upload.import_of, mapping=mapping)
            return redirect_to("imports:detail", upload.import_of_id)
    context = {
        "groups": column_groups(upload.survey, mapping, faults),
        "fault": faults.get(None, "Check what is marked below.") if faults else "",
        "absent": steps.mapping_faults(upload, mapping).get(None),
        "source": SourceForm(upload),
    }
    return _page(request, "columns", upload, step=2, **context)


@_step(POST)
def source(request: HttpRequest, actor: Actor, upload: Upload) -> HttpResponse:
    form = SourceForm(upload, request.POST)
    if not form.is_valid():
        raise Refused("Choose one from the list.")
    steps.choose_source(actor=actor, import_=upload.import_of, **form.cleaned_data)
    return redirect_to("imports:detail", upload.import_of_id)


@_step(FORM, State.QUESTIONS, State.WRONG, State.READY)
def answers(request: HttpRequest, actor: Actor, upload: Upload) -> HttpResponse:
    form = AnswersForm(upload, request.POST if request.method == "POST" else None)
    if form.is_valid():
        with refusals_on(form):
            steps.answer_questions(actor=actor, import_=upload.import_of, answers=form.answers())
            return redirect_to("imports:detail", upload.import_of_id)
    return _page(request, "answers", upload, step=2, form=form)


@_step(FORM, State.WRONG, State.READY)
def words(request: HttpRequest, actor: Actor, upload: Upload) -> HttpResponse:
    if not (listed := upload.preview.get("words")):
        return redirect_to("imports:detail", upload.import_of_id)
    form = WordsForm(listed, request.POST if request.method == "POST" else None, blank="Choose…")
    if form.is_valid():
        _require_seen(request, upload)
        with refusals_on(form):
            if meanings := form.meanings():
                steps.explain_words(actor=actor, import_=upload.import_of, meanings=meanings)
            return redirect_to("imports:detail", upload.import_of_id)
    context = {"form": form, "open_words": upload.preview["open_words"], "most": MOST_WORDS}
    return _page(request, "words", upload, step=2, **context)


@_step(FORM, State.WRONG, State.READY)
def new_fields(request: HttpRequest, actor: Actor, upload: Upload) -> HttpResponse:
    form = NewFieldsForm(upload, request.POST if request.method == "POST" else None)
    if not form.fields:
        return redirect_to("imports:detail", upload.import_of_id)
    if form.is_valid():
        _require_seen(request, upload)
        steps.describe_new_fields(actor=actor, import_=upload.import_of, fields=form.described())
        return redirect_to("imports:detail", upload.import_of_id)
    return _page(request, "new_fields", upload, step=2, form=form)


@_step(POST)
def recheck(request: HttpRequest, actor: Actor, upload: Upload) -> HttpResponse:
    _require_seen(request, upload)
    form = SpellingsForm(upload, request.POST)
    if not form.is_valid():
        raise Refused("Choose an affiliate from the list.")
    steps.check_again(actor=actor, import_=upload.import_of, spellings=form.spellings())
    return redirect_to("imports:detail", upload.import_of_id)


@_step(POST)
def commit(request: HttpRequest, actor: Actor, upload: Upload) -> HttpResponse:
    _require_seen(request, upload)
    import_ = upload.import_of
    job = steps.commit_import(actor=actor, import_=import_, revision=import_.revision)
    return redirect_to("jobs:detail", job.pk)


@_step(POST)
def discard(request: HttpRequest, actor: Actor, upload: Upload) -> HttpResponse:
    steps.discard_import(actor=actor, import_=upload.import_of)
    if "again" in request.POST:
        return redirect_to("imports:upload", upload.import_of.kind)
    messages.success(request, "The file was discarded. Nothing was imported.")
    return redirect_to("imports:list")


def _require_seen(request: HttpRequest, upload: Upload) -> None:
    if request.POST.get("revision") != str(upload.import_of.revision):
        raise Stale("This import has changed since that page was shown. Look at it again.")


def _preview(request: HttpRequest, upload: Upload) -> HttpResponse:
    preview = upload.preview
    tabs = [(key, label, preview["counts"][key]) for key, label in _TABS.items() if preview[key]]
    offered = [key for key, _, _ in tabs]
    tab = next((key for key in (request.GET.get("show"), *offered) if key in offered), None)
    lines = preview[tab] if tab else []
    return _page(
        request,
        "preview",
        upload,
        step=3,
        preview=preview,
        to_save=preview["counts"]["new"] + preview["counts"]["changed"],
        tabs=tabs,
        tab=tab,
        page=page_of(request, lines),
        cut_at=MOST_LISTED if len(lines) == MOST_LISTED else None,
        left_out=[header for header, key in (upload.mapping or {}).items() if not key],
        can_answer=bool(AnswersForm(upload).fields),
        spellings=SpellingsForm(upload),
        makes_fields=bool(NewFieldsForm(upload).fields),
    )


def _ended(request: HttpRequest, actor: Actor, import_: Import) -> HttpResponse:
    kind = KINDS[import_.kind]
    context = {
        "import": import_,
        "kind": kind,
        "step": 4 if import_.state == State.COMMITTED else None,
        "then": {"label": kind.then[0], "url": agency_url(kind.then[1])},
        "lines": descriptions.describe_entries(actor, entries_about(import_)[:50]),
    }
    return render(request, "imports/ended.html", context)


def _page(request: HttpRequest, name: str, upload: Upload, **context: Any) -> HttpResponse:
    import_ = upload.import_of
    context |= {"import": import_, "upload": upload, "kind": KINDS[import_.kind]}
    job = latest_job(import_.subject)
    context["failure"] = job.error if job else ""
    return render(request, f"imports/{name}.html", context)
