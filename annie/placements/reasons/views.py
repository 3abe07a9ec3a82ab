"""The page that is printed for a family."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from annie.cases.services.notes import record_view
from annie.cases.views.detail import access_case
from annie.placements.reasons.for_family import family_page
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.views import agency_view


@agency_view(Permission.VIEW_CASES)
def for_family(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    case = access_case(pk)
    page = family_page(case)
    record_view(actor=actor, case=case)
    return render(request, "placements/reasons/for_family.html", {"case": case, "page": page})
