from annie.audit.selectors import entries_about
from annie.placements.selectors import standing_overrides
from annie.placements.services import board_actions, review
from annie.placements.services.overrides import explain_overrides
from tests.routes.table import ADMINISTRATORS, OFFICERS, PERSONAL, READERS, SUPERVISORS, Route

ROUTES = [
    Route("placements:list", READERS),
    Route("placements:create", OFFICERS),
    Route("placements:fairness", ADMINISTRATORS),
    Route("placements:dismiss_floors", ADMINISTRATORS, (), "post"),
    Route("placements:board", READERS, ("round",)),
    Route("placements:poll", READERS, ("round",), query="?view=table"),
    Route("placements:act", OFFICERS, ("round",), "post"),
    Route("placements:case", READERS, ("round", "seated_case")),
    Route("placements:preview", OFFICERS, ("round", "seated_case")),
    Route("placements:affiliate", READERS, ("round", "lane")),
    Route("placements:add_cases", OFFICERS, ("round",)),
    Route("placements:rules", OFFICERS, ("round",)),
    Route("placements:trade_off", OFFICERS, ("round",)),
    Route("placements:work_out_trade_off", OFFICERS, ("round",), "post"),
    Route("placements:discard", OFFICERS, ("round",), "post"),
    Route("placements:take_back", OFFICERS, ("round",), "post"),
    Route("placements:submit", OFFICERS, ("round",)),
    Route("placements:review", READERS, ("round",)),
    Route("placements:decide", SUPERVISORS, ("round",), "post"),
    Route("placements:export", READERS, ("round", "=csv")),
    Route("placements:history", READERS, ("round",)),
    Route("placements:replay", READERS, ("round", "round_entry")),
]


def populate(team):
    """A returned round in which a move breaks a support, and personal words are everywhere."""
    lacking = team.affiliate("Roundwood", 10, languages=[], medical_needs=[])
    case = team.family("R1", language=PERSONAL, condition=PERSONAL)
    round_ = team.round([case])
    board_actions.move_case(actor=team.officer, round_=round_, case_id=case.pk, to=lacking.pk)
    reasons = {row.pk: ("Other", PERSONAL) for row in standing_overrides(round_)}
    explain_overrides(actor=team.officer, round_=round_, reasons=reasons)
    review.submit_round(actor=team.officer, round_=round_)
    review.return_round(actor=team.supervisor, round_=round_, comment=PERSONAL)
    return {
        "round": round_.pk,
        "seated_case": case.pk,
        "lane": lacking.pk,
        "round_entry": entries_about(round_).first().number,
    }
