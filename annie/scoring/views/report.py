"""A scorer's page, and its plots."""

from datetime import date
from functools import lru_cache
from typing import Any
from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

import estimation
from annie.audit import descriptions
from annie.audit.selectors import entries_about
from annie.common.errors import Refused
from annie.scoring.disclosure import MIN_GROUP_SIZE
from annie.scoring.models import ScorerVersion
from annie.scoring.own_fields import changes_since
from annie.scoring.scores import report_for, scorer_of
from annie.scoring.selectors import active_scorer, affiliate_names
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.views import agency_view

_LATEST_ENTRIES = 20


@agency_view(Permission.VIEW_SCORERS)
def detail(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    version = get_object_or_404(ScorerVersion, pk=pk)
    report, names = report_for(actor, version), affiliate_names()
    data = report["data"]
    groups = dict(report["calibration_by"])
    named = [{**row, "group": names.get(row["group"], "")} for row in groups["affiliate"]]
    groups["affiliate"] = sorted(named, key=lambda row: row["group"])
    context = {
        "version": version,
        "active": active_scorer(),
        "report": report,
        "data": data,
        "periods": [
            ("Used to choose the model", _period(data["training"])),
            ("Held out for testing", _period(data["held_out"])),
        ],
        "share_in_work": data["employed"] / data["people"],
        "chosen": next(model for model in report["models"] if model["key"] == report["default"]),
        # The database does not keep the order of JSON keys.
        "groups": [(f"by_{by}", groups[by]) for by in ("sex", "origin", "age", "affiliate")],
        "field_groups": [
            (field, [row for key in field["calibration_by"] for row in groups[key]])
            for field in report.get("fields", ())
            if field["used"]
        ],
        "field_changes": changes_since(version),
        "drift": version.drift_for(actor),
        "uncertainty": _uncertainty(version),
        "names": names,
        "features": version.feature_labels,
        "plots": estimation.plot_titles(report),
        "least_group": MIN_GROUP_SIZE,
        "lines": descriptions.describe_entries(actor, entries_about(version)[:_LATEST_ENTRIES]),
    }
    return render(request, "scoring/detail.html", context)


@agency_view(Permission.VIEW_SCORERS)
def plot(request: HttpRequest, actor: Actor, pk: int, name: str) -> HttpResponse:
    """Serve a plot as PNG, since matplotlib's SVG needs inline styles, which the CSP forbids."""
    version = get_object_or_404(ScorerVersion, pk=pk)
    if name not in estimation.PLOTS:
        raise Http404
    if name == "weights" and version.own_fields:
        # Its labels depend on the reader and on today's fields, so it is not cached.
        image = estimation.plot(report_for(actor, version), name, image_format="png")
    else:
        image = _plot_png(version.token, name, tuple(affiliate_names().items()))
    return HttpResponse(image, content_type="image/png")


@lru_cache(maxsize=64)
def _plot_png(token: UUID, name: str, names: tuple[tuple[str, str], ...]) -> bytes:
    version = ScorerVersion.objects.get(token=token)
    report = version.report
    if name == "uncertainty":
        report = report | {name: _uncertainty(version)}
    return estimation.plot(report, name, image_format="png", names=dict(names))


def _uncertainty(version: ScorerVersion) -> dict[str, Any] | None:
    """Read the figures from the report. Version 0.1 stored none, but did store the replicates."""
    if "uncertainty" in version.report:
        return version.report["uncertainty"]
    from estimation.uncertainty import uncertainty_of_stand_ins  # This loads numpy.

    try:
        return uncertainty_of_stand_ins(scorer_of(version))
    except Refused:
        return None  # The report of a damaged scorer can still be read.


def _period(totals: dict[str, Any]) -> dict[str, Any]:
    days = {key: totals[key] for key in ("first_day", "last_day")}
    return totals | {key: day and date.fromisoformat(day) for key, day in days.items()}
