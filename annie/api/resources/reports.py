from typing import Any

from rest_framework import serializers as s

from annie.api.framework.operations import Call, operation
from annie.api.framework.pagination import Paging, page, page_of
from annie.api.framework.serializers import Answer, Body, FiscalYear, Moment, Named, list_of, texts
from annie.api.serializers.queries import YearQuery
from annie.common.errors import Refused
from annie.placements.rules import CASE_SCORES
from annie.referrals.models import Referral
from annie.reports.answers.suggestions import suggestions
from annie.reports.answers.tables import answer_tables
from annie.reports.backtests import services
from annie.reports.backtests.results import Results
from annie.reports.display import tables
from annie.reports.models import Backtest
from annie.reports.year.tables import year_tables
from annie.tenancy.roles import Permission

TAG = "Reports"
VIEW, PLAN = Permission.VIEW_REPORTS, Permission.PLAN_YEAR
_SECONDS = "The most seconds for each solve."
_MODEL = "What scores the cases that have no supplied scores."


class Table(Answer):
    key = s.CharField()
    title = s.CharField()
    columns = texts(help_text="Headings for people to read, which may change.")
    rows = s.ListField(
        child=s.ListField(), help_text="Text and numbers. Null is not known, or too few to show."
    )


class RepeatedDecline(Answer):
    affiliate = s.IntegerField(source="affiliate.pk")
    reason = s.ChoiceField(Referral.Reason.values)
    families = s.IntegerField(help_text="Those that it lately declined for this reason.")
    declined = s.IntegerField(help_text="Those that it lately declined for any reason.")
    in_common = s.CharField(help_text="A need that most of them share. Empty if none is plain.")
    advice = s.CharField(help_text="For people. Its wording may change.")


class BacktestSerializer(Answer):
    id = s.IntegerField()
    fiscal_year = s.IntegerField()
    case_scores = texts()
    time_limit = s.FloatField(help_text=_SECONDS)
    model = s.ChoiceField(Backtest.ModelKind.values, help_text=_MODEL)
    synthetic = s.BooleanField(help_text="Its data describes no real people.")
    state = s.ChoiceField(Backtest.State.values)
    error = s.CharField(help_text="Why it failed.")
    created_by = Named(allow_null=True)
    created_at = Moment()
    finished_at = Moment(allow_null=True)


class NewBacktest(Body):
    fiscal_year = FiscalYear()
    case_scores = s.ListField(
        child=s.ChoiceField(list(CASE_SCORES)),
        max_length=100,
        required=False,
        help_text="Those to run besides `sum`.",
    )
    time_limit = s.FloatField(
        min_value=0.1,
        max_value=services.MOST_SECONDS,
        default=services.USUAL_SECONDS,
        help_text=_SECONDS,
    )
    model = s.ChoiceField(
        Backtest.ModelKind.values, default=Backtest.ModelKind.HIERARCHICAL.value, help_text=_MODEL
    )


@operation("GET reports/year/", VIEW, query=YearQuery, returns=list_of(Table))
def get_year_report(call: Call) -> Any:
    """Read a year's use of capacity, its arrivals and its employment.

    An agency with group floors also gets its groups against a lottery.
    """
    return {"results": list(map(_exported, year_tables(call.actor, call.query["fiscal_year"])))}


@operation("GET reports/answers/", VIEW, query=YearQuery, returns=list_of(Table))
def get_answers_report(call: Call) -> Any:
    """Read declines and answer times by affiliate and reason. Auditors get no reasons."""
    return {"results": list(map(_exported, answer_tables(call.actor, call.query["fiscal_year"])))}


@operation(
    "GET reports/repeated-declines/", Permission.VIEW_CASES, returns=list_of(RepeatedDecline)
)
def list_repeated_declines(call: Call) -> Any:
    """List affiliates that keep declining for one reason, with what to correct."""
    return {"results": suggestions()}


@operation("GET backtests/", VIEW, query=Paging, returns=page_of(BacktestSerializer))
def list_backtests(call: Call) -> Any:
    """List backtests."""
    return page(call, Backtest.objects.select_related("created_by").defer("result", "units"))


@operation("POST backtests/", PLAN, body=NewBacktest, returns=BacktestSerializer, status=201)
def start_backtest(call: Call) -> Backtest:
    """Place a fiscal year again.

    It is many jobs: ask for the backtest until it is no longer `running`.
    """
    return services.start_backtest(actor=call.actor, **call.body)


@operation("GET backtests/{backtest}/", VIEW, returns=BacktestSerializer)
def get_backtest(call: Call, backtest: Backtest) -> Backtest:
    """Read a backtest's state."""
    return services.end_if_failed(backtest)


@operation("GET backtests/{backtest}/tables/", VIEW, returns=list_of(Table))
def get_backtest_tables(call: Call, backtest: Backtest) -> Any:
    """Read a backtest's results. Every gain in them is predicted, and none was observed."""
    if backtest.state != Backtest.State.DONE:
        raise Refused(f"This backtest has no results: its state is “{backtest.state}”.")
    return {"results": [_exported(table) for table in Results(backtest).tables()]}


@operation("POST backtests/{backtest}/cancel/", PLAN, returns=BacktestSerializer)
def cancel_backtest(call: Call, backtest: Backtest) -> Backtest:
    """Cancel a running backtest."""
    services.cancel_backtest(actor=call.actor, backtest=backtest)
    return backtest


def _exported(table: tables.Table) -> dict[str, Any]:
    """Give a table the same headings and figures as its export has."""
    columns = [each.heading + " (%)" * each.in_percent for each in table.columns]
    rows = [list(map(tables.Column.exported, table.columns, row)) for row in table.rows]
    return {**vars(table), "columns": columns, "rows": rows}
