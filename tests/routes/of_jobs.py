from annie.placements.services.optimising import request_optimisation
from tests.routes.table import OFFICERS, Route, SiteRoute

ROUTES = [
    SiteRoute("health", public=True),
    Route("jobs:detail", OFFICERS, ("job",)),
    Route("jobs:cancel", OFFICERS, ("job",), "post"),
    Route("jobs:stop", OFFICERS, ("job",), "post"),
]


def populate(team):
    case = team.outline(1, {team.affiliate("Jobston", 5): 0.5})
    round_ = team.round([case], optimised=False)
    return {"job": request_optimisation(actor=team.officer, round_=round_).pk}
