"""An affiliate's families, and one family's page. Officers see that page as the affiliate does."""

from typing import Any

from django.db.models import F, OuterRef, Subquery
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from annie.affiliates.models import Affiliate
from annie.cases.models import Case
from annie.cases.services.browsing import record_browsing
from annie.referrals.models import Referral
from annie.referrals.selectors import (
    families,
    find_family,
    standing_referrals,
    unanswered,
    with_referrals,
)
from annie.referrals.sheet import read_sheet
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.views import agency_view
from annie.ui.pagination import page_of


@agency_view(Permission.VIEW_FAMILIES)
def index(request: HttpRequest, actor: Actor) -> HttpResponse:
    """The list shows no names, since only a look at one family is in that case's access log."""
    record_browsing(actor=actor, where="the list of families", permission=Permission.VIEW_FAMILIES)
    arrived = request.GET.get("show") == "arrived"
    if arrived:
        cases = families().filter(status__in=Case.HAS_ARRIVED).order_by("-arrived_on", "-pk")
    else:
        due = Subquery(unanswered().filter(case=OuterRef("pk")).values("due_on")[:1])
        soonest = (due.asc(nulls_last=True), F("travel_on").asc(nulls_last=True), "pk")
        cases = families().filter(status=Case.Status.PLACED).order_by(*soonest)
    context = {
        "page": page_of(request, with_referrals(cases)),
        "arrived": arrived,
        "to_answer": unanswered().count(),
        "affiliates": Affiliate.objects.filter(pk__in=actor.affiliate_ids),
    }
    return render(request, "referrals/families.html", context)


@agency_view(Permission.VIEW_FAMILIES)
def family(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    context = _family_context(actor, pk)
    case = context["case"]
    context["questions"] = case.questions.filter(affiliate=case.affiliate_id).order_by("pk")
    return render(request, "referrals/family.html", context)


@agency_view(Permission.VIEW_FAMILIES)
def sheet(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    context = {**_family_context(actor, pk), "reasons": Referral.Reason.labels}
    return render(request, "referrals/sheet.html", context)


def _family_context(actor: Actor, pk: int) -> dict[str, Any]:
    case = find_family(pk)
    referral = standing_referrals().filter(case=case).first()
    return {"case": case, "referral": referral, "sheet": read_sheet(actor, case)}
