import json

from django.contrib import messages
from django.db.models import Count, Sum
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.template.loader import render_to_string
from django.utils import timezone

from annie.cases.models import Case, Member
from annie.cases.names import HAS_NAME
from annie.cases.outcome_kinds import HAS_ANY_ANSWER
from annie.cases.people import people_of
from annie.cases.services import common
from annie.cases.services.notes import record_view
from annie.common.errors import Stale
from annie.imports.downloads import attachment
from annie.imports.models import Import
from annie.jobs.selectors import latest_job
from annie.privacy import selectors
from annie.privacy.forms import ConfirmationForm, YearsForm
from annie.privacy.services import archives, erasure, names, retention
from annie.privacy.services.case_export import export_case
from annie.privacy.services.staff import erase_former_member
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.scope import current_agency
from annie.tenancy.views import FORM, POST, agency_view, redirect_to
from annie.ui.forms import refusals_on


@agency_view(Permission.MANAGE_PRIVACY)
def overview(request: HttpRequest, actor: Actor) -> HttpResponse:
    years = selectors.retention_years()
    return _overview(request, YearsForm(initial={"years": years}))


def _overview(request: HttpRequest, form: YearsForm) -> HttpResponse:
    years = selectors.retention_years()
    context = {
        "form": form,
        "years": years,
        "due": selectors.cases_due(years).count() if years else 0,
        "erased": Case.objects.exclude(erased_at=None).count(),
        "erasing": latest_job(retention.SUBJECT),
        "archive": selectors.ready_archives().select_related("made_by").first(),
        "packing": latest_job(archives.SUBJECT),
        "hours": archives.KEPT_HOURS,
        "hidden_names": 0 if current_agency().keeps_names else _named_people(),
    }
    return render(request, "privacy/overview.html", context)


@agency_view(Permission.MANAGE_PRIVACY, FORM)
def set_retention(request: HttpRequest, actor: Actor) -> HttpResponse:
    """The preview of the years in the query, and the form that confirms them."""
    chosen = YearsForm(request.GET)
    if not chosen.is_valid():
        return _overview(request, chosen)
    years = chosen.cleaned_data["years"]
    form = ConfirmationForm(request.POST or None, retention.CONFIRMATION)
    if form.is_valid():
        with refusals_on(form):
            retention.set_retention(actor=actor, years=years, **form.cleaned_data)
            messages.success(request, "Retention is saved.")
            return redirect_to("privacy:overview")
    due = selectors.cases_due(years)
    outcomes = Member.objects.filter(HAS_ANY_ANSWER)
    context = {
        "form": form,
        "years": years,
        "last_day": selectors.last_day_due(years),
        **due.aggregate(cases=Count("pk"), people=Sum("size", default=0)),
        "outcomes_lost": outcomes.filter(case__in=due).count(),
        "outcomes": outcomes.count(),
    }
    return render(request, "privacy/retention.html", context)


@agency_view(Permission.MANAGE_PRIVACY, POST)
def end_retention(request: HttpRequest, actor: Actor) -> HttpResponse:
    retention.set_retention(actor=actor, years=None)
    messages.success(request, "Retention is off. Cases are kept until someone erases them.")
    return redirect_to("privacy:overview")


@agency_view(Permission.MANAGE_PRIVACY, FORM)
def erase_names(request: HttpRequest, actor: Actor) -> HttpResponse:
    form = ConfirmationForm(request.POST or None, names.CONFIRMATION)
    if form.is_valid():
        with refusals_on(form):
            names.erase_names(actor=actor, **form.cleaned_data)
            messages.success(request, "All names and contact details are erased.")
            return redirect_to("privacy:overview")
    return render(request, "privacy/erase_names.html", {"form": form, "people": _named_people()})


def _named_people() -> int:
    return Member.objects.filter(HAS_NAME).count()


@agency_view(Permission.MANAGE_PRIVACY, POST)
def make_archive(request: HttpRequest, actor: Actor) -> HttpResponse:
    return redirect_to("jobs:detail", archives.request_archive(actor=actor).pk)


@agency_view(Permission.MANAGE_PRIVACY)
def archive(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    found = get_object_or_404(selectors.ready_archives(), pk=pk)
    name = f"{actor.agency.slug}-archive-{timezone.localdate(found.made_at)}.zip"
    return attachment(archives.take_archive(actor=actor, archive=found), name, "application/zip")


@agency_view(Permission.MANAGE_PRIVACY)
def case(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    found = get_object_or_404(Case, pk=pk)
    record_view(actor=actor, case=found)
    return render(request, "privacy/case.html", {"case": found, "people": people_of(found)})


@agency_view(Permission.MANAGE_PRIVACY)
def export(request: HttpRequest, actor: Actor, pk: int, format: str) -> HttpResponse:
    found = get_object_or_404(Case, pk=pk)
    if format not in ("html", "json"):
        raise Http404
    sections = export_case(actor=actor, case=found)
    # The name leaves out the case's number, which a browser's list of downloads would keep.
    name = f"{actor.agency.slug}-case-record-{timezone.localdate()}.{format}"
    if format == "json":
        data = {section.title: section.rows for section in sections}
        text = json.dumps(data, indent=1, ensure_ascii=False, default=str)
        return attachment(text.encode(), name, "application/json")
    context = {"actor": actor, "case": found, "sections": sections}
    text = render_to_string("privacy/dossier.html", context)
    return attachment(text.encode(), name, "text/html; charset=utf-8")


@agency_view(Permission.MANAGE_PRIVACY, FORM)
def erase(
    request: HttpRequest, actor: Actor, pk: int, member_id: int | None = None
) -> HttpResponse:
    found = common.reload_case(get_object_or_404(Case, pk=pk))
    person = next((each for each in people_of(found) if each.member.pk == member_id), None)
    if member_id is not None and person is None:
        raise Http404
    if person and person.erased:
        raise Stale("This member has already been erased.")
    record_view(actor=actor, case=found)
    form = ConfirmationForm(request.POST or None, found.number)
    if form.is_valid():
        with refusals_on(form):
            if person:
                erasure.erase_member(actor=actor, member=person.member, **form.cleaned_data)
            else:
                erasure.erase_case(actor=actor, case=found, **form.cleaned_data)
            messages.success(request, f"The {'member' if person else 'case'} is erased.")
            return redirect_to("cases:detail", pk)
    theirs = selectors.names_in([found], person.member if person else None)
    context = {
        "case": found,
        "person": person,
        "form": form,
        "notes": len(selectors.notes_about([found], theirs)),
        "uploads": Import.objects.exclude(state__in=Import.CLOSED).count(),
    }
    return render(request, "privacy/erase.html", context)


@agency_view(Permission.MANAGE_AGENCY)
def former_members(request: HttpRequest, actor: Actor) -> HttpResponse:
    return render(request, "privacy/former_members.html", {"people": selectors.former_members()})


@agency_view(Permission.MANAGE_AGENCY, FORM)
def erase_former(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    person = get_object_or_404(selectors.former_members(), pk=pk)
    form = ConfirmationForm(request.POST or None, person.email)
    if form.is_valid():
        with refusals_on(form):
            erase_former_member(actor=actor, user=person, **form.cleaned_data)
            messages.success(request, "Their name and email address are erased.")
            return redirect_to("privacy:former_members")
    return render(request, "privacy/erase_former.html", {"person": person, "form": form})
