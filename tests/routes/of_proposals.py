from tests.routes.table import AFFILIATES, CASE_WORKERS, OFFICERS, READERS, ApiRoute, Route

_OWN, _PROPOSAL, _FIGURE = ("own_affiliate",), ("proposal",), ("proposed_figure",)
ROUTES = [
    Route("referrals:own_affiliates", AFFILIATES),
    Route("referrals:own_affiliate", AFFILIATES, _OWN),
    Route("referrals:propose_capacity", AFFILIATES, _OWN),
    Route("referrals:propose_supports", AFFILIATES, _OWN),
    Route("referrals:propose_pause", AFFILIATES, _OWN),
    Route("referrals:propose_resuming", AFFILIATES, _OWN),
    Route("referrals:withdraw_proposal", AFFILIATES, _PROPOSAL, "post"),
    Route("referrals:withdraw_figure", AFFILIATES, _FIGURE, "post"),
    Route("referrals:proposals", OFFICERS),
    Route("referrals:proposal", OFFICERS, _PROPOSAL),
    ApiRoute("list_own_affiliates", AFFILIATES),
    ApiRoute("propose_change", AFFILIATES, _OWN),
    ApiRoute("propose_capacity", AFFILIATES, _OWN),
    ApiRoute("list_proposed_figures", AFFILIATES),
    ApiRoute("withdraw_proposed_figure", AFFILIATES, _FIGURE),
    ApiRoute("list_proposals", CASE_WORKERS),
    ApiRoute("withdraw_proposal", AFFILIATES, _PROPOSAL),
    ApiRoute("approve_proposal", OFFICERS, _PROPOSAL),
    ApiRoute("reject_proposal", OFFICERS, _PROPOSAL),
    Route("reports:answers", READERS),
    Route("reports:export_answers", READERS, ("=answers", "=csv")),
    ApiRoute("get_answers_report", READERS),
    ApiRoute("list_repeated_declines", OFFICERS),
]


def populate(team):
    """The objects come from `of_referrals.proposed`, since they need its affiliate's staff."""
    return {}
