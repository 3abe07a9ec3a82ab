from annie.cases.services import constraints
from annie.cases.services.notes import add_note, record_view
from annie.cases.services.outcome_kinds import define_outcome
from annie.records.cases import Condition, Language
from tests.cases.families import adult, arrived, family, placed
from tests.routes.table import (
    ADMINISTRATORS,
    CASE_WORKERS,
    MEMBERS,
    OFFICERS,
    PERSONAL,
    SUPERVISORS,
    ApiRoute,
    Route,
)

_ONE = ("cases_placed",)
ROUTES = [
    Route("cases:list", OFFICERS),
    Route("cases:add", OFFICERS),
    Route("cases:act", OFFICERS, ("=cancel",), "post"),
    Route("cases:start_round", OFFICERS, method="post"),
    Route("cases:outcomes", OFFICERS),
    Route("cases:save_outcomes", CASE_WORKERS, method="post"),
    Route("cases:outcome_kinds", ADMINISTRATORS),
    Route("cases:define_outcome", ADMINISTRATORS),
    Route("cases:change_outcome", ADMINISTRATORS, ("outcome",)),
    Route("cases:choose_outcome", ADMINISTRATORS, ("outcome",), "post"),
    Route("cases:retire_outcome", ADMINISTRATORS, ("outcome",), "post"),
    Route("cases:restore_outcome", ADMINISTRATORS, ("outcome",), "post"),
    ApiRoute("list_outcome_kinds", MEMBERS),
    ApiRoute("record_answers", OFFICERS, ("seated_case",)),
    Route("cases:detail", OFFICERS, _ONE),
    Route("cases:access", SUPERVISORS, _ONE),
    Route("cases:edit", OFFICERS, _ONE),
    Route("cases:note", OFFICERS, _ONE, "post"),
    Route("cases:transfer", OFFICERS, _ONE),
    Route("cases:correct_arrival", OFFICERS, ("cases_arrived",)),
    Route("cases:wishes", OFFICERS, _ONE),
    Route("cases:what_matters", OFFICERS, _ONE),
    Route("cases:interview_sheet", OFFICERS, _ONE),
    Route("cases:tie", OFFICERS, _ONE),
    Route("cases:exclude", OFFICERS, _ONE),
    Route("cases:lift", OFFICERS, (*_ONE, "cases_shunned")),
    Route("cases:link", OFFICERS, _ONE),
    Route("cases:unlink", OFFICERS, (*_ONE, "cases_arrived")),
]


def populate(team):
    home, shunned = team.affiliate("Harbour Casebury", 20), team.affiliate("Shunnington", 20)
    member = adult(languages=(Language(PERSONAL),), conditions=(Condition(PERSONAL),))
    coming = placed(team, home, family(team, member, number="Harbour-1"))
    settled = arrived(team, home, family(team, member, number="Harbour-2"), days_ago=100)
    by = {"actor": team.officer, "case": coming}
    constraints.exclude_affiliate(**by, affiliate=shunned, cause="safety", note=PERSONAL)
    constraints.add_cross_reference(**by, other=settled, note=PERSONAL)
    add_note(**by, note=PERSONAL)
    record_view(**by)
    housed = define_outcome(actor=team.administrator, wording="housed", days=365)
    return {
        "outcome": housed.key,
        "cases_placed": coming.pk,
        "cases_arrived": settled.pk,
        "cases_shunned": shunned.pk,
    }
