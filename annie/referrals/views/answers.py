"""Accepting and declining."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from annie.common.errors import Stale
from annie.referrals.forms import DeclineForm
from annie.referrals.models import Referral
from annie.referrals.selectors import find_family
from annie.referrals.services.answering import accept_referral, decline_referral, still_standing
from annie.referrals.views.form_page import family_form_page
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.views import FORM, POST, agency_view, redirect_to
from annie.ui.forms import posted, refusals_on


@agency_view(Permission.ANSWER_REFERRALS, POST)
def accept(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    referral = get_object_or_404(Referral.objects, pk=pk)
    try:
        accept_referral(actor=actor, referral=referral)
    except Stale as ended:
        return _too_late(request, actor, ended)
    messages.success(request, f"Case {referral.case} is accepted.")
    return _back_to_list(actor)


@agency_view(Permission.ANSWER_REFERRALS, FORM)
def decline(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    try:
        referral = still_standing(get_object_or_404(Referral.objects, pk=pk))
    except Stale as ended:
        return _too_late(request, actor, ended)
    case, form = find_family(referral.case_id), DeclineForm(posted(request))
    if form.is_valid():
        with refusals_on(form):
            decline_referral(actor=actor, referral=referral, **form.cleaned_data)
            messages.success(request, f"Case {case} is declined, and waits for a new place.")
            return _back_to_list(actor)
    lead = (
        f"The family goes back to {actor.agency}, with any relatives' cases that were to settle "
        f"with it. {case.affiliate} will no longer see them."
    )
    return family_form_page(
        request, case, form, title=f"Decline case {case}", lead=lead, submit="Decline"
    )


def _too_late(request: HttpRequest, actor: Actor, ended: Stale) -> HttpResponse:
    """The page that they came from is no longer theirs to see, so the list says what happened."""
    messages.error(request, ended.message)
    return _back_to_list(actor)


def _back_to_list(actor: Actor) -> HttpResponse:
    return redirect_to("referrals:families" if actor.is_affiliate_staff else "referrals:list")
