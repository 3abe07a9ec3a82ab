from django import forms
from django.contrib import messages
from django.db.models import Max
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from annie.affiliates.fields import chosen_year
from annie.cases.models import Member
from annie.cases.outcome_kinds import chosen_outcome, has_yes_or_no
from annie.cases.views.capacity import year_context
from annie.placements.services.forecast import set_forecast
from annie.reports.display import tables
from annie.reports.year.arrivals import arrivals
from annie.reports.year.capacity_use import outlook
from annie.reports.year.employment import employment
from annie.reports.year.groups import year_groups
from annie.reports.year.tables import year_tables
from annie.scoring.disclosure import MIN_GROUP_SIZE
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission
from annie.tenancy.views import POST, agency_view
from annie.ui.forms import refusals_on


class ForecastForm(forms.Form):
    people = forms.IntegerField(
        label="People you expect in the whole year",
        help_text="Include those already placed. Leave it empty to let Annie estimate.",
        required=False,
    )


@agency_view(Permission.VIEW_REPORTS)
def page(request: HttpRequest, actor: Actor) -> HttpResponse:
    return _page(request, actor)


@agency_view(Permission.PLAN_YEAR, POST)
def forecast(request: HttpRequest, actor: Actor) -> HttpResponse:
    year, form = chosen_year(request), ForecastForm(request.POST)
    if form.is_valid():
        with refusals_on(form):
            set_forecast(actor=actor, fiscal_year=year, people=form.cleaned_data["people"])
            messages.success(request, "The forecast is saved. Rounds use it when next optimised.")
            return redirect(f"{agency_url('reports:year')}?year={year}")
    return _page(request, actor, form)


@agency_view(Permission.VIEW_REPORTS)
def export(request: HttpRequest, actor: Actor, key: str, format: str) -> HttpResponse:
    year = chosen_year(request)
    return tables.export(
        actor=actor,
        subject=actor.agency,
        tables=year_tables(actor, year),
        key=key,
        about=f"fiscal year {year}",
        format=format,
    )


def _page(request: HttpRequest, actor: Actor, form: ForecastForm | None = None) -> HttpResponse:
    year = chosen_year(request)
    ahead = outlook(year)
    reported = Member.objects.filter(
        has_yes_or_no(chosen_outcome().key), case__fiscal_year__lt=year
    )
    context = {
        **year_context(actor, year),
        "outlook": ahead,
        "arrivals": arrivals(year),
        "employment": employment(year),
        "groups": year_groups(actor, year),
        "earlier_outcomes": reported.aggregate(latest=Max("case__fiscal_year"))["latest"],
        "least_group": MIN_GROUP_SIZE,
        "form": form or ForecastForm(initial={"people": ahead.own_forecast}),
        "export_base": f"{agency_url('reports:year')}export/",
        "export_query": f"?year={year}",
    }
    return render(request, "reports/year.html", context)
