from tests.routes.table import SiteRoute

ROUTES = [
    SiteRoute("manual:start", public=True),
    SiteRoute("manual:page", public=True, arguments=("rounds",)),
    SiteRoute("manual:file", public=True, arguments=("board.png",)),
]


def populate(team):
    return {}
