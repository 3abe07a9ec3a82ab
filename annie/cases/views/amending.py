"""Pages that change one fact of a case. Each `Amendment` gives a form, a service and wording."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from annie.affiliates.models import Affiliate
from annie.cases.forms import lifecycle
from annie.cases.forms.early_dates import asking_about_early_dates
from annie.cases.services import constraints, travel
from annie.cases.views.detail import access_case
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission
from annie.tenancy.views import FORM, agency_view, redirect_to
from annie.ui.forms import refusals_on


@dataclass(frozen=True, kw_only=True)
class Amendment:
    form: type[forms.Form]
    service: Callable[..., Any]
    title: str  # It may name the {case}, and the {affiliate} or {other} case in the address.
    lead: str
    done: str
    submit: str = "Save"
    # This maps a form field to the attribute of the case that gives its initial value.
    initial: Mapping[str, str] = field(default_factory=dict)


CORRECT_ARRIVAL = Amendment(
    form=lifecycle.CorrectionForm,
    service=travel.correct_arrival,
    title="Correct the arrival of case {case}",
    lead="The timeline keeps both the mistake and the correction.",
    done="The arrival is corrected.",
    initial={"day": "arrived_on", "revision": "revision"},
)
TIE = Amendment(
    form=lifecycle.TieForm,
    service=constraints.set_tie,
    title="Change the tie of case {case}",
    lead="A tied case joins relatives at one affiliate. A tie does not move a placed case.",
    done="The tie is saved.",
    initial={"affiliate": "tied_to"},
)
EXCLUDE = Amendment(
    form=lifecycle.ExclusionForm,
    service=constraints.exclude_affiliate,
    title="Keep case {case} from an affiliate",
    lead="No round, override or transfer can then put it there.",
    done="The exclusion is saved.",
)
LIFT = Amendment(
    form=lifecycle.ReasonForm,
    service=constraints.lift_exclusion,
    title="Let case {case} go to {affiliate} again",
    lead="An exclusion may protect the family. Lift it only if you know why it was made.",
    done="The exclusion is lifted.",
    submit="Lift the exclusion",
)
LINK = Amendment(
    form=lifecycle.CrossReferenceForm,
    service=constraints.add_cross_reference,
    title="Cross-reference case {case}",
    lead="The two settle together, with any case that either is cross-referenced with.",
    done="The cases are cross-referenced.",
)
UNLINK = Amendment(
    form=lifecycle.NoteForm,
    service=constraints.remove_cross_reference,
    title="Remove the cross-reference of {case} and {other}",
    lead="They may then be placed apart.",
    done="The cross-reference is removed.",
    submit="Remove the cross-reference",
)


@agency_view(Permission.EDIT_CASES, FORM)
def amend(
    request: HttpRequest,
    actor: Actor,
    amendment: Amendment,
    pk: int,
    affiliate_id: int | None = None,
    other_id: int | None = None,
) -> HttpResponse:
    case = access_case(pk)
    subjects: dict[str, object] = {"case": case}
    if affiliate_id is not None:
        subjects["affiliate"] = get_object_or_404(Affiliate.objects, pk=affiliate_id)
    if other_id is not None:
        subjects["other"] = access_case(other_id)
    initial = {name: getattr(case, attribute) for name, attribute in amendment.initial.items()}
    form = amendment.form(request.POST or None, initial=initial)
    if form.is_valid():
        with refusals_on(form):
            with asking_about_early_dates(form, [pk]):
                amendment.service(actor=actor, **subjects, **form.cleaned_data)
            messages.success(request, amendment.done)
            return redirect_to("cases:detail", pk)
    context = {
        "form": form,
        "title": amendment.title.format(**subjects),
        "lead": amendment.lead,
        "submit": amendment.submit,
        "cancel_url": agency_url("cases:detail", pk),
        "crumb": f"Case {case}",
        "section": "cases",
    }
    return render(request, "ui/form_page.html", context)
