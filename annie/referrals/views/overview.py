"""The agency's list of referrals, and its decision on a declined tie."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from annie.cases.selectors import relatives_of
from annie.cases.services.browsing import record_browsing
from annie.cases.services.notes import record_view
from annie.referrals.forms import DecisionForm
from annie.referrals.models import Referral
from annie.referrals.selectors import declines_to_decide, open_questions, unanswered
from annie.referrals.services.deciding import decide_decline, still_undecided
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission
from annie.tenancy.views import FORM, agency_view, redirect_to
from annie.ui.forms import posted, refusals_on
from annie.ui.pagination import page_of

_TABS = {**dict(Referral.State.choices), Referral.State.SENT.value: "Unanswered"}


@agency_view(Permission.VIEW_CASES)
def index(request: HttpRequest, actor: Actor) -> HttpResponse:
    state = request.GET.get("state", Referral.State.SENT.value)
    if state not in _TABS:
        raise Http404
    record_browsing(actor=actor, where="the list of referrals")
    latest = Referral.objects.filter(state=state).order_by("-pk")
    rows = unanswered() if state == Referral.State.SENT else latest
    context = {
        "tabs": _TABS,
        "state": state,
        "page": page_of(request, rows.select_related("case", "affiliate")),
        "to_decide": declines_to_decide().select_related("case", "affiliate"),
        "questions": open_questions().select_related("case", "affiliate"),
    }
    return render(request, "referrals/list.html", context)


@agency_view(Permission.EDIT_CASES, FORM)
def decide(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    referral = still_undecided(get_object_or_404(Referral.objects, pk=pk))
    case, form = referral.case, DecisionForm(posted(request))
    if form.is_valid():
        with refusals_on(form):
            decide_decline(actor=actor, referral=referral, **form.cleaned_data)
            messages.success(request, f"Case {case} is at the front of the next round.")
            return redirect_to("cases:detail", case.pk)
    record_view(actor=actor, case=case)
    context = {
        "form": form,
        "referral": referral,
        "relatives": relatives_of(case),
        "title": f"Decide on case {case}",
        "lead": f"{referral.affiliate} declined it, but it is bound to relatives there.",
        "submit": "Save the decision",
        "crumb": "Referrals",
        "cancel_url": agency_url("referrals:list"),
    }
    return render(request, "referrals/decide.html", context)
