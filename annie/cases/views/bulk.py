"""Choose cases, see which of them an action applies to, then confirm it."""

from collections.abc import Collection
from datetime import date
from typing import NamedTuple

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseRedirect, QueryDict
from django.shortcuts import redirect, render
from django.utils.http import urlencode

from annie.affiliates.fields import as_ids
from annie.cases.bulk_actions import ACTIONS
from annie.cases.filters import CaseFilter
from annie.cases.forms.early_dates import asking_about_early_dates
from annie.cases.forms.travel import TravelForm
from annie.cases.models import Case
from annie.cases.open_rounds import open_rounds
from annie.common.batches import batches
from annie.common.errors import Refused
from annie.common.formatting import counted
from annie.common.limits import MOST_AT_ONCE
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission
from annie.tenancy.views import FORM, POST, agency_view
from annie.ui.forms import refusals_on

_MOST_NUMBERS_LISTED = 40
_LONGEST_SEARCH = 2000


class SelectedCase(NamedTuple):
    pk: int
    number: str
    status: str
    size: int
    travel_on: date | None


@agency_view(Permission.EDIT_CASES, FORM)
def act(request: HttpRequest, actor: Actor, key: str) -> HttpResponse:
    if key not in ACTIONS:
        raise Http404
    action, data = ACTIONS[key], request.POST or request.GET
    selected = _selected_cases(data)
    cases = [each for each in selected if each.status in action.statuses]
    if not cases:
        raise Refused(f"“{action.label}” is only for cases that {action.applies_to}.")
    back = _list_url(data) if "list" in data else agency_url("cases:detail", cases[0].pk)
    day, *other_days = {each.travel_on for each in cases}
    initial = {"day": day} if day and not other_days and action.prefills_day(day) else None
    form = action.form(request.POST if "confirmed" in request.POST else None, initial=initial)
    if isinstance(form, TravelForm):
        form.offer_flight_of([each.pk for each in cases])
    if form.is_valid():
        with refusals_on(form):
            ids = [each.pk for each in cases]
            with asking_about_early_dates(form, ids):
                result = action.service(actor=actor, case_ids=ids, **form.cleaned_data)
            summary, *warnings = action.messages(result)
            messages.success(request, summary)
            for warning in warnings:
                messages.warning(request, warning)
            return redirect(_list_after(data, cases) if "list" in data else back)
    context = {
        **_summary(action.label, selected, cases, action.applies_to),
        "lead": action.lead,
        "form": form,
        "cancel_url": back,
        "crumb": "Cases" if "list" in data else f"Case {cases[0].number}",
        "list": data.get("list"),
    }
    return render(request, "cases/bulk.html", context)


@agency_view(Permission.WORK_BOARD, POST)
def start_round(request: HttpRequest, actor: Actor) -> HttpResponse:
    selected = _selected_cases(request.POST)
    in_rounds = open_rounds().rounds_of([each.pk for each in selected])
    cases = [c for c in selected if c.status == Case.Status.RECEIVED and c.pk not in in_rounds]
    applies_to = "are received and not yet in a round"
    if not cases:
        raise Refused(f"A round is only for cases that {applies_to}.")
    if cases == selected and "all" not in request.POST:
        # The browser sends the same ticks on to the round's own form.
        return HttpResponseRedirect(agency_url("placements:create"), status=307)
    context = {
        **_summary("Start a round", selected, cases, applies_to),
        "cancel_url": _list_url(request.POST),
        "crumb": "Cases",
    }
    return render(request, "cases/bulk_round.html", context)


def _selected_cases(data: QueryDict) -> list[SelectedCase]:
    """The ticked cases, or all that match the list's query string."""
    if "all" in data:
        matching = CaseFilter(QueryDict(data.get("list", "")))
        if not matching.is_valid():
            raise Refused("Correct the filters first: Annie cannot tell which cases match.")
        rows = list(matching.qs.values_list(*SelectedCase._fields)[: MOST_AT_ONCE + 1])
    else:
        ids = as_ids(data.getlist("case"))
        rows = [
            row
            for batch in batches(ids)
            for row in Case.objects.filter(pk__in=batch).values_list(*SelectedCase._fields)
        ]
        if len(rows) != len(ids):
            raise Http404
    if not rows:
        raise Refused("Tick at least one case first.")
    if len(rows) > MOST_AT_ONCE:
        raise Refused(f"Narrow the list to {MOST_AT_ONCE:,} cases or fewer.")
    return [SelectedCase(*row) for row in rows]


def _summary(
    label: str, selected: Collection[SelectedCase], cases: list[SelectedCase], applies_to: str
) -> dict[str, object]:
    which = f"case {cases[0].number}" if len(cases) == 1 else counted(len(cases), "case")
    joint = " for" if " " in label else ""
    return {
        "title": f"{label}{joint} {which}",
        "submit": label if joint else f"{label} {which}",
        "ids": [str(each.pk) for each in cases],
        "named": sorted(each.number for each in cases)[:_MOST_NUMBERS_LISTED],
        "unnamed": max(0, len(cases) - _MOST_NUMBERS_LISTED),
        "people": sum(each.size for each in cases),
        "passed_over": len(selected) - len(cases),
        "applies_to": applies_to,
    }


def _list_after(data: QueryDict, cases: list[SelectedCase]) -> str:
    """The list they came from or, if the action has emptied it, a list of the cases themselves."""
    numbers = " ".join(each.number for each in cases)
    if CaseFilter(QueryDict(data.get("list", ""))).qs.exists() or len(numbers) > _LONGEST_SEARCH:
        return _list_url(data)
    return f"{agency_url('cases:list')}?{urlencode({'q': numbers})}"


def _list_url(data: QueryDict) -> str:
    query = QueryDict(data.get("list", "")).urlencode()
    return agency_url("cases:list") + (f"?{query}" if query else "")
