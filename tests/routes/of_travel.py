from tests.routes.table import CASE_WORKERS, ApiRoute, Route

ROUTES = [
    Route("referrals:calendar", CASE_WORKERS),
    Route("referrals:travel_changes", CASE_WORKERS),
    Route("referrals:travel", CASE_WORKERS, ("family",)),
    ApiRoute("list_travel", CASE_WORKERS),
    ApiRoute("change_travel", CASE_WORKERS, ("family",)),
]


def populate(team):
    return {}
