"""Adding and changing an affiliate. Its own page needs the ledger, so `cases` serves that."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from annie.affiliates.forms import AffiliateForm, StatusForm
from annie.affiliates.models import Affiliate
from annie.affiliates.services.affiliates import save_affiliate
from annie.common.errors import Refused
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission
from annie.tenancy.views import FORM, POST, agency_view, redirect_to
from annie.ui.forms import refusals_on

_STATUS_MESSAGES = {
    "active": "{} takes cases again.",
    "paused": "{} is paused. It takes no new cases, and keeps those it has.",
    "retired": "{} is retired. It takes no new cases, and its record stays.",
}


@agency_view(Permission.EDIT_AFFILIATES, FORM)
def edit(request: HttpRequest, actor: Actor, pk: int | None = None) -> HttpResponse:
    affiliate = None if pk is None else get_object_or_404(Affiliate.objects, pk=pk)
    form = AffiliateForm(request.POST or None, affiliate)
    if form.is_valid():
        with refusals_on(form):
            saved = save_affiliate(actor=actor, affiliate=affiliate, **form.values())
            messages.success(request, f"{saved} is saved.")
            return redirect_to("cases:affiliate", saved.pk)
    context = {
        "title": f"Edit {affiliate}" if affiliate else "Add an affiliate",
        "form": form,
        "submit": "Save" if affiliate else "Add affiliate",
        "cancel_url": agency_url("cases:affiliate", pk) if pk else agency_url("cases:capacity"),
        "crumb": affiliate or "Affiliates",
        "section": "affiliates",
    }
    return render(request, "affiliates/affiliate_form.html", context)


@agency_view(Permission.EDIT_AFFILIATES, POST)
def set_status(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    affiliate = get_object_or_404(Affiliate.objects, pk=pk)
    form = StatusForm(request.POST)
    if not form.is_valid():
        raise Refused("Choose whether to pause, resume or retire it.")
    saved = save_affiliate(actor=actor, affiliate=affiliate, **form.cleaned_data)
    messages.success(request, _STATUS_MESSAGES[saved.status].format(saved))
    return redirect_to("cases:affiliate", pk)
