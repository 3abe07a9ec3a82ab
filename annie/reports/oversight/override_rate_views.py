"""Views that show and export the override rates."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.text import capfirst

from annie.cases.outcome_kinds import chosen_outcome
from annie.imports.downloads import export_table
from annie.reports.display import charts
from annie.reports.display.tables import Column, Table
from annie.reports.oversight import override_rates as rates
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.views import agency_view


class OverrideFilterForm(forms.Form):
    year = forms.TypedChoiceField(label="Fiscal year", coerce=int, empty_value=None, required=False)
    officer = forms.ChoiceField(required=False)
    affiliate = forms.ChoiceField(required=False)

    def offer(self, name: str, everything: str, values: Any) -> None:
        self.fields[name].choices = [("", everything), *((v, v) for v in sorted(set(values)))]  # type: ignore[attr-defined]


@agency_view(Permission.VIEW_TRAIL)
def page(request: HttpRequest, actor: Actor) -> HttpResponse:
    form, year, decisions = _selected(request, actor)
    rounds = rates.approved_rounds(year)
    tallies = rates.tables(decisions)
    months = tallies["Month"]
    followed = [each for each in decisions if not each.departures]
    known = sum(each.known for each in followed)
    untouched = rates.untouched(rounds).select_related("submitted_by", "decided_by")
    others = rates.capacity_and_rule_changes(rounds)
    context = {
        "form": form,
        "outcome": chosen_outcome(),
        "total": rates.total(decisions),
        "tables": {
            by: _table(actor, by, each).without_empty_columns() for by, each in tallies.items()
        },
        "period": " to ".join(dict.fromkeys(each.label for each in months[:1] + months[-1:])),
        "chart": charts.columns(
            [each.label.split()[0] for each in months],
            [each.cases - each.overrides for each in months],
            [each.overrides for each in months],
            stacked=True,
        ),
        "followed_known": known,
        "followed_employment": sum(each.employed for each in followed) / known if known else None,
        "round_count": rounds.count(),
        "other_overrides": others.count(),
        "other_self_approved": others.filter(self_approved=True).count(),
        "transfers_outside_rounds": rates.transfers_outside_rounds(year),
        "untouched_count": untouched.count(),
        "untouched": untouched.annotate(cases=Count("seats")).order_by("-decided_at")[:50],
    }
    return render(request, "reports/overrides.html", context)


@agency_view(Permission.VIEW_TRAIL)
def export(request: HttpRequest, actor: Actor, format: str) -> HttpResponse:
    _, _, decisions = _selected(request, actor)
    tables = [_table(actor, by, tallies) for by, tallies in rates.tables(decisions).items()]
    return export_table(
        actor=actor,
        permission=Permission.VIEW_TRAIL,
        subject=actor.agency,
        name="the override rates",
        format=format,
        header=["By", "Group", *tables[0].header[1:]],
        rows=[[table.key, *row] for table in tables for row in table.exported_rows],
    )


def _table(actor: Actor, by: str, tallies: list[rates.Tally]) -> Table:
    # A reason's cases are all overrides, so it has no rate.
    rated = by != "Reason"
    figures: dict[Column, Callable[[rates.Tally], float | None]] = {
        Column("Cases"): lambda tally: tally.cases if rated else None,
        Column("Overrides"): lambda tally: tally.overrides,
        Column("Rate", "share"): lambda tally: tally.rate if rated else None,
        Column("Predicted change", "change"): lambda t: t.score_change if t.overrides else None,
    }
    if actor.can(Permission.VIEW_CASES):
        figures[Column("Outcomes known")] = lambda tally: tally.known or None
        figures[Column(capfirst(chosen_outcome().state))] = lambda tally: (
            tally.employed if tally.known else None
        )
    figures[Column("Transfers")] = lambda tally: tally.transfers or None
    figures[Column("Self-approved")] = lambda tally: tally.self_approved or None
    rows = [(tally.label, *(figure(tally) for figure in figures.values())) for tally in tallies]
    return Table(by, f"By {by.lower()}", [Column(by, "text"), *figures], rows)


def _selected(
    request: HttpRequest, actor: Actor
) -> tuple[OverrideFilterForm, int | None, list[rates.Decision]]:
    form = OverrideFilterForm(request.GET)
    years = set(rates.approved_rounds(None).values_list("fiscal_year", flat=True))
    year = next((each for each in years if str(each) == request.GET.get("year")), None)
    rounds = rates.approved_rounds(year)
    decisions = rates.decisions_in(rounds, with_outcomes=actor.can(Permission.VIEW_CASES))
    form.offer("year", "All years", years)
    form.offer("officer", "Anyone", (name for each in decisions for name in each.officers))
    form.offer("affiliate", "Any", (each.affiliate for each in decisions))
    if officer := request.GET.get("officer"):
        decisions = rates.of_officer(decisions, officer)
    if affiliate := request.GET.get("affiliate"):
        decisions = [each for each in decisions if each.affiliate == affiliate]
    return form, year, decisions
