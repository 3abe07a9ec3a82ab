from tests.routes.table import EVERYONE, OVERSEERS, READERS, Route

ROUTES = [
    Route("home", EVERYONE),
    Route("reports:trail", OVERSEERS),
    Route("reports:export_trail", OVERSEERS, ("=csv",)),
    Route("reports:check_trail", OVERSEERS, method="post"),
    Route("reports:checkpoint", OVERSEERS),
    Route("reports:overrides", OVERSEERS),
    Route("reports:export_overrides", OVERSEERS, ("=csv",)),
    Route("reports:case_record", READERS, ("seated_case",)),
]


def populate(team):
    return {}
