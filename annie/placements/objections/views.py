"""Recording a family's objection, and answering it."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from annie.cases.models import Case
from annie.cases.services.notes import record_view
from annie.cases.views.detail import access_case
from annie.placements.objections.forms import AnswerForm, ObjectionForm
from annie.placements.objections.models import Objection
from annie.placements.objections.services import answer_objection, record_objection
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission
from annie.tenancy.views import FORM, agency_view, redirect_to
from annie.ui.forms import posted, refusals_on


@agency_view(Permission.EDIT_CASES, FORM)
def record(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    case, form = access_case(pk), ObjectionForm(posted(request))
    if form.is_valid():
        with refusals_on(form):
            record_objection(actor=actor, case=case, **form.cleaned_data)
            messages.success(request, "The objection is recorded, and waits for an answer.")
            return redirect_to("cases:detail", pk)
    return _page(request, case, form, title="Record an objection", submit="Record the objection")


@agency_view(Permission.EDIT_CASES, FORM)
def answer(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    objection, form = get_object_or_404(Objection.objects, pk=pk), AnswerForm(posted(request))
    if form.is_valid():
        with refusals_on(form):
            answer_objection(actor=actor, objection=objection, **form.cleaned_data)
            messages.success(request, "The answer is recorded. Tell the family.")
            return redirect_to("cases:detail", objection.case_id)
    record_view(actor=actor, case=objection.case)
    words = {"title": "Answer an objection", "submit": "Record the answer"}
    return _page(request, objection.case, form, objection=objection, **words)


def _page(request: HttpRequest, case: Case, form: forms.Form, **more: object) -> HttpResponse:
    back = {"crumb": f"Case {case}", "cancel_url": agency_url("cases:detail", case.pk)}
    return render(request, "placements/objections/form.html", {"form": form, **back, **more})
