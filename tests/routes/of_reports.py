from tests.routes.table import MEMBERS, Route

ROUTES = [Route("home", MEMBERS)]


def populate(team):
    return {}
