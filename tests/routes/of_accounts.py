from tests.routes.table import MEMBERS, Route, SiteRoute

ROUTES = [
    SiteRoute("start", public=False),
    SiteRoute("account_login", public=True),
    SiteRoute("account_logout", public=True),
    SiteRoute("account_change_password", public=False),
    Route("accounts:notifications", MEMBERS),
]


def populate(team):
    return {}
