from typing import Any

from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django_htmx.http import HttpResponseClientRefresh

from annie.cases.selectors import this_fiscal_year
from annie.common.formatting import counted
from annie.jobs.models import Job
from annie.placements.rules import CASE_SCORES
from annie.reports.backtests import queueing, services
from annie.reports.backtests.inputs import years_with_cases
from annie.reports.backtests.results import Results, is_outdated, reportable_summary
from annie.reports.display import charts, tables
from annie.reports.models import Backtest
from annie.scoring.disclosure import MIN_GROUP_SIZE
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission
from annie.tenancy.views import FORM, POST, agency_view, redirect_to
from annie.ui.forms import posted, refusals_on
from annie.ui.pagination import page_of
from matching import CaseScore


class BacktestForm(forms.Form):
    fiscal_year = forms.TypedChoiceField(
        coerce=int, help_text="Annie learns only from outcomes known before this year began."
    )
    case_scores = forms.MultipleChoiceField(
        label="Other case scores to compare",
        help_text="All adults together (sum) is always run. Each of these adds 30 scenarios.",
        choices=[(key, name) for key, name in CASE_SCORES.items() if key != CaseScore.SUM],
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )
    time_limit = forms.FloatField(
        label="Most seconds for each scenario",
        help_text="One that runs out shows its best answer, and how near the optimum that is.",
        initial=services.USUAL_SECONDS,
    )
    model = forms.TypedChoiceField(
        help_text="Trees give a second opinion. They take longer, and treat all affiliates that "
        "have received fewer than 200 people as one.",
        choices=Backtest.ModelKind.choices,
        required=False,
        empty_value=Backtest.ModelKind.HIERARCHICAL.value,
    )

    def __init__(self, data: Any, years: dict[int, int]) -> None:
        now = this_fiscal_year()
        super().__init__(data, initial={"fiscal_year": next((y for y in years if y < now), now)})
        self.fields["fiscal_year"].choices = [  # type: ignore[attr-defined]
            (year, f"{year}: {counted(cases, 'case')}{' so far' * (year >= now)}")
            for year, cases in years.items()
        ]


@agency_view(Permission.VIEW_REPORTS)
def listing(request: HttpRequest, actor: Actor) -> HttpResponse:
    backtests = Backtest.objects.select_related("created_by").defer("result", "units")
    page = page_of(request, backtests.order_by("-pk"))
    rows = [
        (each, _in_percent(reportable_summary(each).get("honest")), is_outdated(each))
        for each in page
    ]
    return render(request, "reports/backtests.html", {"page": page, "rows": rows})


@agency_view(Permission.PLAN_YEAR, FORM)
def create(request: HttpRequest, actor: Actor) -> HttpResponse:
    years = years_with_cases()
    form = BacktestForm(posted(request), years)
    if form.is_valid():
        with refusals_on(form):
            backtest = services.start_backtest(actor=actor, **form.cleaned_data)
            return redirect_to("reports:backtest", backtest.pk)
    return render(request, "reports/backtest_form.html", {"form": form, "years": years})


@agency_view(Permission.VIEW_REPORTS)
def detail(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    backtest = services.end_if_failed(get_object_or_404(Backtest, pk=pk))
    polling = "HX-Request" in request.headers
    if polling and not backtest.running:
        return HttpResponseClientRefresh()
    context: dict[str, Any] = {"backtest": backtest}
    if backtest.state != Backtest.State.DONE:
        context |= _progress(backtest)
        return render(request, "reports/backtest_progress.html" + "#status" * polling, context)
    summary = reportable_summary(backtest)
    honest = summary.get("honest")
    context |= {
        "summary": summary,
        "results": Results(backtest),
        "honest": honest,
        "shares": _in_percent(honest),
        "interval": honest and charts.interval(honest["low"], honest["gain"], honest["high"]),
        "least_group": MIN_GROUP_SIZE,
        "export_base": f"{agency_url('reports:backtest', pk)}export/",
    }
    return render(request, "reports/backtest.html", context)


@agency_view(Permission.PLAN_YEAR, POST)
def cancel(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    services.cancel_backtest(actor=actor, backtest=get_object_or_404(Backtest, pk=pk))
    return redirect_to("reports:backtest", pk)


@agency_view(Permission.VIEW_REPORTS)
def export(request: HttpRequest, actor: Actor, pk: int, key: str, format: str) -> HttpResponse:
    backtest = get_object_or_404(Backtest, pk=pk)
    if backtest.state != Backtest.State.DONE:
        raise Http404
    return tables.export(
        actor=actor,
        subject=backtest,
        tables=Results(backtest).tables(),
        key=key,
        about=f"backtest of {backtest.fiscal_year}",
        format=format,
    )


def _in_percent(gain: dict[str, Any] | None) -> dict[str, str] | None:
    if not gain or gain["share"] is None:
        return None
    return {key: tables.signed_percent(gain[key]) for key in ("share", "share_low", "share_high")}


def _progress(backtest: Backtest) -> dict[str, Any]:
    running = list(queueing.jobs_of(backtest).filter(state=Job.State.RUNNING))
    done, count = queueing.units_done(backtest), len(backtest.units)
    if not running:
        doing = "Waiting for a worker"
    elif running[0].kind == queueing.UNIT:
        doing = "Placing the year again"
    else:
        doing = running[0].message or "Starting"
    begun = sum(job.progress or 0 for job in running)
    return {
        "doing": doing,
        "done": done,
        "count": count,
        "share": min(1, (done + begun) / count) if count else None,
    }
