from annie.placements.objections.services import record_objection
from tests.cases.families import family, placed
from tests.routes.table import OFFICERS, PERSONAL, READERS, ApiRoute, Route

_CASE = ("objecting_case",)
ROUTES = [
    Route("placements:for_family", OFFICERS, _CASE),
    Route("placements:record_objection", OFFICERS, _CASE),
    Route("placements:answer_objection", OFFICERS, ("objection",)),
    ApiRoute("get_seat_reasons", READERS, ("round", "seated_case")),
    ApiRoute("get_family_page", OFFICERS, _CASE),
    ApiRoute("list_case_objections", OFFICERS, _CASE),
    ApiRoute("record_objection", OFFICERS, _CASE),
    ApiRoute("list_unanswered_objections", OFFICERS),
    ApiRoute("answer_objection", OFFICERS, ("objection",)),
]


def populate(team):
    case = placed(team, team.affiliate("Objecton", 9), family(team, number="Objecting-1"))
    objection = record_objection(actor=team.officer, case=case, text=PERSONAL)
    return {"objecting_case": case.pk, "objection": objection.pk}
