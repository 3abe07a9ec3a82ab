from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from annie.affiliates.fields import datalist
from annie.affiliates.models import Affiliate
from annie.cases.conversion import records_of
from annie.cases.forms.case import CaseForm
from annie.cases.forms.early_dates import asking_about_early_dates
from annie.cases.forms.members import member_forms
from annie.cases.models import Case
from annie.cases.services import common
from annie.cases.services.intake import save_cases
from annie.cases.services.notes import record_view
from annie.cases.views.detail import access_case
from annie.fields.selectors import own_fields
from annie.records.cases import MemberRecord
from annie.records.own_fields import Holder, fields_on
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission
from annie.tenancy.views import FORM, agency_view, redirect_to
from annie.ui.forms import refusals_on
from annie.vocabulary.languages import language_choices


@agency_view(Permission.EDIT_CASES, FORM)
def edit(request: HttpRequest, actor: Actor, pk: int | None = None) -> HttpResponse:
    case = stored = None
    if pk is not None:
        case = common.reload_case(access_case(pk))
        record_view(actor=actor, case=case)
        stored = records_of(Case.objects.filter(pk=pk), names=actor.agency.keeps_names)[pk]
    fields = own_fields()
    form = CaseForm(
        request.POST or None,
        stored,
        case.revision if case else None,
        fields_on(Holder.CASE, fields),
    )
    members = member_forms(
        request.POST or None, stored.members if stored else None, fields_on(Holder.MEMBER, fields)
    )
    if all([form.is_valid(), members.is_valid()]):
        taken = [*stored.members, *map(MemberRecord, case.erased_seqs)] if case and stored else []
        with refusals_on(form):
            with asking_about_early_dates(form, [case.pk] if case else []):
                [saved] = save_cases(
                    actor=actor,
                    records=[form.record(members.records(taken))],
                    must_be_new=case is None,
                    revision=form.cleaned_data.get("revision"),
                )
            messages.success(request, f"Case {saved} is saved.")
            if case and case.status in Case.SPENDS_CAPACITY and case.size != saved.size:
                text = f"It now uses {saved.size} of {case.affiliate}'s places, not {case.size}."
                messages.warning(request, text)
            another = "another" in request.POST
            return redirect_to("cases:add") if another else redirect_to("cases:detail", saved.pk)
    supported = Affiliate.objects.values_list("medical_needs", flat=True)
    context = {
        "case": case,
        "form": form,
        "members": members,
        "failed": form.is_bound,
        "cancel_url": agency_url("cases:detail", pk) if case else agency_url("cases:list"),
        "suggestions": [
            datalist("languages", language_choices()),
            datalist("conditions", sorted({name for names in supported for name in names or ()})),
            datalist("treatments", ["Ongoing", "Urgent", "Immediate"]),
        ],
    }
    return render(request, "cases/edit.html", context)
