from django import forms
from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from annie.cases.filters import CaseFilter
from annie.common.errors import Refused
from annie.common.limits import FISCAL_YEARS
from annie.imports import exports
from annie.imports.downloads import export_table, require_format
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.views import agency_view


class _YearForm(forms.Form):
    year = forms.IntegerField(required=False, min_value=FISCAL_YEARS[0], max_value=FISCAL_YEARS[-1])


@agency_view(Permission.VIEW_CASES, ("GET",))
def cases(request: HttpRequest, actor: Actor, format: str) -> HttpResponse:
    require_format(format)
    chosen = CaseFilter(request.GET)
    if not chosen.is_valid():
        # Ignoring a filter would hand out more people's detail than was asked for.
        raise Refused("One of the filters is not valid, so nothing was exported.")
    sheet = exports.cases_sheet(chosen.qs)
    return _export(actor, Permission.VIEW_CASES, "cases", format, sheet)


@agency_view(Permission.VIEW_AFFILIATES, ("GET",))
def affiliates(request: HttpRequest, actor: Actor, format: str) -> HttpResponse:
    sheet = exports.affiliates_sheet()
    return _export(actor, Permission.VIEW_AFFILIATES, "affiliates", format, sheet)


@agency_view(Permission.VIEW_AFFILIATES, ("GET",))
def capacity(request: HttpRequest, actor: Actor, format: str) -> HttpResponse:
    form = _YearForm(request.GET)
    if not form.is_valid():
        raise Refused("That is not a fiscal year, so nothing was exported.")
    year = form.cleaned_data["year"] or actor.agency.fiscal_year(timezone.localdate())
    sheet = exports.capacity_sheet(year)
    return _export(actor, Permission.VIEW_AFFILIATES, f"capacity for {year}", format, sheet)


def _export(
    actor: Actor, permission: Permission, name: str, format: str, sheet: exports.Sheet
) -> HttpResponse:
    return export_table(
        actor=actor,
        permission=permission,
        subject=actor.agency,
        name=name,
        format=format,
        **sheet._asdict(),
    )
