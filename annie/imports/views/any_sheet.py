"""Uploading a file without saying its kind, and correcting the kind that Annie chose."""

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse

from annie.affiliates.models import Affiliate
from annie.common.errors import Refused, Stale
from annie.imports.detection import kind_of_upload
from annie.imports.forms import UploadForm
from annie.imports.kinds import KINDS
from annie.imports.models import Content
from annie.imports.selectors import access_import
from annie.imports.services import steps
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.views import POST, agency_view, redirect_to


@agency_view(Permission.IMPORT_FILES, POST)
def upload(request: HttpRequest, actor: Actor) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES)
    if not form.is_valid():
        raise Refused(str(form.errors["file"][0]))
    file = form.cleaned_data["file"]
    steps.require_size(file.size)
    content, has_affiliates = file.read(), Affiliate.objects.exists()
    kind = kind_of_upload(content, file.name)
    if kind is None:
        kind = "arrivals" if has_affiliates else "affiliates"
        text = f"Annie could not tell what kind of sheet this is, and opened it as {kind}."
        messages.warning(request, f"{text} If it is something else, choose its kind below.")
    elif kind != "affiliates" and not has_affiliates:
        text = "Annie knows none of your affiliates yet. If this file names any, add them first"
        messages.warning(request, f"{text}, from Today. This file will wait for a day.")
    started = steps.start_import(actor=actor, kind=kind, name=file.name, content=content)
    return redirect_to("imports:detail", started.pk)


@agency_view(Permission.IMPORT_FILES, POST)
def change_kind(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    """Discard the import, and start one of another kind from the same file."""
    import_ = access_import(actor, pk)
    kind = request.POST.get("kind", "")
    if kind not in KINDS:
        raise Refused("Choose a kind from the list.")
    if kind == import_.kind:
        return redirect_to("imports:detail", pk)
    stored = Content.objects.filter(upload__import_of=import_).values_list("upload__name", "data")
    if not (file := stored.first()):
        raise Stale("This import has ended. Upload the file again.")
    with transaction.atomic():
        steps.discard_import(actor=actor, import_=import_)
        started = steps.start_import(actor=actor, kind=kind, name=file[0], content=bytes(file[1]))
    return redirect_to("imports:detail", started.pk)
