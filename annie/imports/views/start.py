"""The Imports section, templates, and uploading a file."""

from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from annie.affiliates.models import Affiliate
from annie.imports.downloads import download, require_format
from annie.imports.forms import UploadForm
from annie.imports.models import Import, RememberedWord
from annie.imports.selectors import access_kind, kinds_for, reading_settings
from annie.imports.services import steps
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.views import FORM, agency_view, redirect_to
from annie.ui.forms import refusals_on
from annie.ui.pagination import page_of

# An agency starts with these. The page folds the others away.
_FIRST_KINDS = ("affiliates", "capacities", "arrivals", "history")


@agency_view(Permission.IMPORT_FILES)
def imports(request: HttpRequest, actor: Actor) -> HttpResponse:
    kinds = kinds_for(actor)
    past = (
        Import.objects.filter(kind__in=[kind.key for kind in kinds])
        .select_related("created_by")
        .annotate(name=F("upload__name"))
        .order_by("-pk")
    )
    context = {
        "first_kinds": [kind for kind in kinds if kind.key in _FIRST_KINDS],
        "other_kinds": [kind for kind in kinds if kind.key not in _FIRST_KINDS],
        "page": page_of(request, past, 25),
        "unfinished": past.filter(created_by=actor.user).exclude(state__in=Import.CLOSED)[:5],
        "has_words": RememberedWord.objects.exists(),
        "empty": not Affiliate.objects.exists(),
    }
    return render(request, "imports/list.html", context)


@agency_view(Permission.IMPORT_FILES)
def template(request: HttpRequest, actor: Actor, key: str, format: str) -> HttpResponse:
    require_format(format)
    layout = access_kind(actor, key).layout
    content = layout.template("csv" if format == "csv" else "xlsx", reading_settings())
    return download(content, f"{key}-template", format)


@agency_view(Permission.IMPORT_FILES, FORM)
def upload(request: HttpRequest, actor: Actor, key: str) -> HttpResponse:
    kind = access_kind(actor, key)
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        file = form.cleaned_data["file"]
        with refusals_on(form):
            steps.require_size(file.size)
            started = steps.start_import(actor=actor, kind=key, name=file.name, content=file.read())
            return redirect_to("imports:detail", started.pk)
    context = {"kind": kind, "form": form, "columns": kind.layout.columns(reading_settings())}
    return render(request, "imports/upload.html", {**context, "step": 1})
