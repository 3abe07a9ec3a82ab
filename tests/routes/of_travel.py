from tests.routes.table import CASE_WORKERS, Route

ROUTES = [
    Route("referrals:calendar", CASE_WORKERS),
    Route("referrals:travel_changes", CASE_WORKERS),
    Route("referrals:travel", CASE_WORKERS, ("family",)),
]


def populate(team):
    return {}
