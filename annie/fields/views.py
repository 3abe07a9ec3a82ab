"""The pages on which an agency defines its own fields."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from annie.common.errors import Refused
from annie.fields.forms import FieldForm, NewFieldForm
from annie.fields.models import FieldDefinition
from annie.fields.services import add_field, change_field, move_field
from annie.records.own_fields import HOLDER_LABELS
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission
from annie.tenancy.views import FORM, POST, agency_view, redirect_to
from annie.ui.forms import posted, refusals_on


@agency_view(Permission.DEFINE_FIELDS)
def field_list(request: HttpRequest, actor: Actor) -> HttpResponse:
    rows = list(FieldDefinition.objects.all())
    groups = {
        f"For {label.lower()}": [row for row in rows if row.holder == holder and not row.retired]
        for holder, label in HOLDER_LABELS.items()
    }
    groups["Retired"] = [row for row in rows if row.retired]
    context = {"groups": [(title, rows) for title, rows in groups.items() if rows]}
    return render(request, "fields/list.html", context)


@agency_view(Permission.DEFINE_FIELDS, FORM)
def add(request: HttpRequest, actor: Actor) -> HttpResponse:
    form = NewFieldForm(posted(request), initial=request.GET.dict())  # A link may suggest a field.
    if form.is_valid():
        with refusals_on(form):
            row = add_field(actor=actor, **form.cleaned_data)
            messages.success(request, f"“{row}” is added.")
            return redirect_to("fields:fields")
    context = {"title": "Add a field", "form": form, "submit": "Add field"}
    return render(request, "ui/form_page.html", context | _way_back())


@agency_view(Permission.DEFINE_FIELDS, FORM)
def edit(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    row = get_object_or_404(FieldDefinition.objects, pk=pk)
    form = FieldForm(posted(request), row)
    if form.is_valid():
        with refusals_on(form):
            saved = change_field(actor=actor, field=row, **form.values())
            messages.success(request, f"“{saved}” is saved.")
            return redirect_to("fields:fields")
    lead = f"{row.get_type_display()}, for {HOLDER_LABELS[row.as_field().holder].lower()}."
    context = {"title": f"Edit “{row}”", "lead": lead, "form": form, "submit": "Save"}
    return render(request, "fields/edit.html", context | _way_back())


@agency_view(Permission.DEFINE_FIELDS, POST)
def act(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    """Move, retire or restore a field."""
    row = get_object_or_404(FieldDefinition.objects, pk=pk)
    action = request.POST.get("action", "")
    if action in ("retire", "restore"):
        change_field(actor=actor, field=row, retired=action == "retire")
        said = "is retired. Its values are kept" if action == "retire" else "is in use again"
        messages.success(request, f"“{row}” {said}.")
    elif action.isdecimal() and len(action) < 5:
        move_field(actor=actor, field=row, place=int(action))
    else:
        raise Refused("Choose whether to move, retire or restore it.")
    return redirect_to("fields:fields")


def _way_back() -> dict[str, str]:
    return {"cancel_url": agency_url("fields:fields"), "crumb": "Fields", "section": "cases"}
