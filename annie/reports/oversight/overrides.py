from typing import Any

from django import forms
from django.db.models import Count, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from annie.placements.models import Override, Round
from annie.reports.oversight import override_rates as rates
from annie.tenancy.actor import Actor
from annie.tenancy.pages import agency_view
from annie.tenancy.roles import Permission
from annie.transfers.downloads import export_table

_HEADER = ("By", "Group", "Cases", "Overrides", "Predicted Change", "Outcomes Known", "Employed")


class Selection(forms.Form):
    year = forms.TypedChoiceField(label="Fiscal year", coerce=int, empty_value=None, required=False)
    officer = forms.ChoiceField(required=False)
    affiliate = forms.ChoiceField(required=False)

    def offer(self, name: str, everything: str, values: Any) -> None:
        self.fields[name].choices = [("", everything), *((v, v) for v in sorted(set(values)))]  # type: ignore[attr-defined]


@agency_view(Permission.VIEW_TRAIL)
def page(request: HttpRequest, actor: Actor) -> HttpResponse:
    form, rounds, decisions = _selected(request)
    followed = [each for each in decisions if each.reason is None]
    known = sum(each.known for each in followed)
    untouched = rates.untouched(rounds).select_related("submitted_by", "decided_by")
    others = Override.objects.filter(round__in=rounds, standing=True, case=None)
    context = {
        "form": form,
        "total": rates.total(decisions),
        "tables": rates.tables(decisions),
        "followed_known": known,
        "followed_employment": sum(each.employed for each in followed) / known if known else None,
        "round_count": rounds.count(),
        "other_overrides": others.count(),
        "untouched_count": untouched.count(),
        "untouched": untouched.annotate(cases=Count("seats")).order_by("-decided_at")[:50],
    }
    return render(request, "reports/overrides.html", context)


@agency_view(Permission.VIEW_TRAIL)
def export(request: HttpRequest, actor: Actor, format: str) -> HttpResponse:
    rows = [
        (by, t.label, t.cases, t.overrides, round(t.score_change, 4), t.known, t.employed)
        for by, tallies in rates.tables(_selected(request)[2]).items()
        for t in tallies
    ]
    return export_table(
        actor=actor,
        permission=Permission.VIEW_TRAIL,
        subject=actor.agency,
        name="the override rates",
        format=format,
        header=_HEADER,
        rows=rows,
    )


def _selected(request: HttpRequest) -> tuple[Selection, QuerySet[Round], list[rates.Decision]]:
    form = Selection(request.GET)
    years = set(rates.approved_rounds(None).values_list("fiscal_year", flat=True))
    year = next((each for each in years if str(each) == request.GET.get("year")), None)
    rounds = rates.approved_rounds(year)
    decisions = rates.decisions_in(rounds)
    form.offer("year", "All years", years)
    form.offer("officer", "Anyone", (each.officer for each in decisions))
    form.offer("affiliate", "Any", (each.affiliate for each in decisions))
    for name in ("officer", "affiliate"):
        if wanted := request.GET.get(name):
            decisions = [each for each in decisions if getattr(each, name) == wanted]
    return form, rounds, decisions
