from typing import Any

from django.http import HttpResponse

from annie.api.framework.operations import Call, operation
from annie.api.resources.cases import CaseFilters, matching_cases
from annie.api.serializers.queries import TABLES, FormatQuery, YearQuery
from annie.imports import exports
from annie.imports.downloads import export_table
from annie.placements.exports import export_placements
from annie.placements.models import Round
from annie.tenancy.roles import Permission

TAG = "Exports"
CASES, AFFILIATES = Permission.VIEW_CASES, Permission.VIEW_AFFILIATES


class CaseExportQuery(CaseFilters, FormatQuery):
    pass


class CapacityExportQuery(YearQuery, FormatQuery):
    pass


@operation("GET exports/cases/", CASES, query=CaseExportQuery, files=TABLES)
def export_cases(call: Call) -> HttpResponse:
    """Export cases with their members, in the layout that they are imported from.

    The export shows on each case's timeline.
    """
    format = call.query.pop("format")
    sheet = exports.cases_sheet(matching_cases(call).order_by("pk"))
    return _export(call, CASES, "cases", format, sheet)


@operation("GET exports/affiliates/", AFFILIATES, query=FormatQuery, files=TABLES)
def export_affiliates(call: Call) -> HttpResponse:
    """Export affiliates with their supports."""
    return _export(call, AFFILIATES, "affiliates", call.query["format"], exports.affiliates_sheet())


@operation("GET exports/capacity/", AFFILIATES, query=CapacityExportQuery, files=TABLES)
def export_capacity(call: Call) -> HttpResponse:
    """Export a year's capacity."""
    year = call.query["fiscal_year"]
    sheet = exports.capacity_sheet(year)
    return _export(call, AFFILIATES, f"capacity for {year}", call.query["format"], sheet)


@operation("GET rounds/{round}/export/", Permission.VIEW_ROUNDS, query=FormatQuery, files=TABLES)
def export_round(call: Call, round_: Round) -> HttpResponse:
    """Export a round's placements. The file names no need, so it can be sent on to affiliates."""
    return export_placements(actor=call.actor, round_=round_, format=call.query["format"])


def _export(
    call: Call, permission: Permission, name: str, format: str, sheet: exports.Sheet
) -> HttpResponse:
    by: dict[str, Any] = {"actor": call.actor, "subject": call.actor.agency}
    return export_table(**by, permission=permission, name=name, format=format, **sheet._asdict())
