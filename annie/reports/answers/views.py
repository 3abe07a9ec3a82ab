from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from annie.affiliates.fields import chosen_year
from annie.cases.views.capacity import year_context
from annie.reports.answers.suggestions import RECENT_DAYS, suggestions
from annie.reports.answers.tables import answer_tables, may_see_reasons
from annie.reports.display import tables
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission
from annie.tenancy.views import agency_view


@agency_view(Permission.VIEW_REPORTS)
def page(request: HttpRequest, actor: Actor) -> HttpResponse:
    year, with_reasons = chosen_year(request), may_see_reasons(actor)
    context = {
        **year_context(actor, year),
        "tables": [table for table in answer_tables(actor, year) if table.rows],
        "with_reasons": with_reasons,
        "suggestions": suggestions() if with_reasons else [],
        "recent_days": RECENT_DAYS,
        "export_base": f"{agency_url('reports:answers')}export/",
        "export_query": f"?year={year}",
    }
    return render(request, "reports/answers.html", context)


@agency_view(Permission.VIEW_REPORTS)
def export(request: HttpRequest, actor: Actor, key: str, format: str) -> HttpResponse:
    year = chosen_year(request)
    return tables.export(
        actor=actor,
        subject=actor.agency,
        tables=answer_tables(actor, year),
        key=key,
        about=f"fiscal year {year}",
        format=format,
    )
