"""Why a case scores as it does at an affiliate."""

from collections.abc import Sequence
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

import estimation
from annie.affiliates.models import Affiliate
from annie.cases.models import Case
from annie.cases.people import people_of
from annie.cases.services.notes import record_view
from annie.scoring.models import ScorerVersion
from annie.scoring.own_fields import changes_since
from annie.scoring.scores import keys_of, people_in, scorer_of
from annie.scoring.selectors import active_scorer, economic_series
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.views import agency_view, redirect_to


@agency_view(Permission.VIEW_CASES)
def chances(request: HttpRequest, actor: Actor, case_pk: int) -> HttpResponse:
    """Redirect to the active scorer's explanation, so that case pages need not know of scorers."""
    case = get_object_or_404(Case, pk=case_pk)
    if version := active_scorer():
        return redirect_to("scoring:explain", version.pk, case.pk)
    messages.warning(request, "No scorer is active, so Annie cannot predict this family's chances.")
    return redirect_to("cases:detail", case.pk)


@agency_view(Permission.VIEW_CASES)
def explain(request: HttpRequest, actor: Actor, pk: int, case_pk: int) -> HttpResponse:
    version = get_object_or_404(ScorerVersion, pk=pk)
    case = get_object_or_404(Case, pk=case_pk)
    key = request.GET.get("affiliate") or str(case.affiliate_id or case.tied_to_id or "")
    affiliates = [a for a in Affiliate.objects.all() if a.takes_cases or str(a.pk) == key]
    if key and key not in keys_of(affiliates):
        raise Http404
    record_view(actor=actor, case=case)
    people = people_in(Case.objects.filter(pk=case.pk), scored_by=version)
    adults = [person for person in people if person.working_age]
    fragment = "HX-Request" in request.headers
    context = {"version": version, "case": case, "fragment": fragment}
    context |= {"people": len(people), "working": len(adults)}
    if adults and affiliates:
        context |= _explained(scorer_of(version), case, adults, affiliates, key)
        context["field_changes"] = changes_since(version)
    template = "scoring/explanation.html" if fragment else "scoring/explain.html"
    return render(request, template, context)


def _explained(
    scorer: "estimation.Scorer",
    case: Case,
    adults: Sequence[estimation.Person],
    affiliates: Sequence[Affiliate],
    key: str,
) -> dict[str, Any]:
    """Explain the score at the affiliate `key`, or with no key where the case scores highest."""
    keys, macro = keys_of(affiliates), economic_series()
    each = scorer.estimate(adults, keys, macro=macro)
    total = scorer.estimate(adults, keys, by_case=True, macro=macro)
    index = keys.index(key) if key else int(total.value[0].argmax())
    members = {person.member.seq: person for person in people_of(case)}
    whys = [estimation.explain(scorer, adult, keys[index], keys, macro=macro) for adult in adults]
    shared = [note for note in whys[0].notes if all(note in why.notes for why in whys)]
    places = [
        {"affiliate": affiliate, **_figures(total, 0, column, len(adults))}
        for column, affiliate in enumerate(affiliates)
    ]
    return {
        "affiliates": affiliates,
        "here": places[index],
        "places": sorted(places, key=lambda place: -place["value"]),
        "notes": shared,
        "adults": [
            {
                "person": members[adult.seq],
                "why": why,
                "notes": [note for note in why.notes if note not in shared],
                **_figures(each, row, index, 1),
            }
            for row, (adult, why) in enumerate(zip(adults, whys, strict=True))
        ],
    }


def _figures(estimate: "estimation.Estimate", row: int, column: int, most: int) -> dict[str, Any]:
    value, low, high = (float(part[row, column]) for part in estimate)
    bar = {"at": value, "start": low, "end": high}
    return {
        "value": value,
        "low": low,
        "high": high,
        "bar": {name: f"{figure / most:.1%}" for name, figure in bar.items()},
    }
