from datetime import date

from annie.scoring.models import Series
from annie.scoring.services.activation import activate_scorer, roll_back_scorer
from annie.scoring.services.series import save_series
from tests.routes.table import OFFICERS, PERSONAL, READERS, SUPERVISORS, Route
from tests.scoring.histories import stored_scorer

ROUTES = [
    Route("scoring:list", READERS),
    Route("scoring:train", OFFICERS),
    Route("scoring:check_drift", OFFICERS, method="post"),
    Route("scoring:remove_series", OFFICERS, ("series",), "post"),
    Route("scoring:detail", READERS, ("former_scorer",)),
    Route("scoring:plot", READERS, ("scorer", "=affiliates")),
    Route("scoring:activate", SUPERVISORS, ("former_scorer",)),
    Route("scoring:roll_back", SUPERVISORS, ("scorer",)),
    Route("scoring:compare", OFFICERS, ("former_scorer",), "post"),
    Route("scoring:explain", OFFICERS, ("scorer", "scored_case")),
    Route("scoring:chances", OFFICERS, ("scored_case",)),
]


def populate(team):
    """An active scorer, and one that was rolled back for a personal reason."""
    towns = team.affiliate("Scoreby"), team.affiliate("Scoreham")
    scorer, former = stored_scorer(team, *towns, active=True), stored_scorer(team, *towns)
    activate_scorer(actor=team.supervisor, version=former, note=PERSONAL)
    roll_back_scorer(actor=team.supervisor, version=former, note=PERSONAL)
    save_series(actor=team.officer, series={"EMRATIO": {date(2024, 1, 1): 60.2}})
    return {
        "scorer": scorer.pk,
        "former_scorer": former.pk,
        "scored_case": team.family("S1", language=PERSONAL, condition=PERSONAL).pk,
        "series": Series.objects.get().pk,
    }
