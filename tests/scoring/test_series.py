from datetime import date

import pytest

from annie.audit import descriptions
from annie.audit.selectors import entries
from annie.common.errors import Refused
from annie.scoring.models import Series
from annie.scoring.selectors import candidate_waiting, economic_series
from annie.scoring.services.series import save_series
from annie.scoring.services.training import request_training
from annie.tenancy.scope import agency_scope
from tests.factories import run_job, signed_in
from tests.imports.importing import imported, messages, previewed, verdicts
from tests.scoring.histories import add_history, two_towns
from tests.support import shared

HEADER = "observation_date,RATE\n"


def test_a_later_file_adds_and_revises_and_loses_nothing(team, rival):
    imported(team, "macro", HEADER + "2024-01-01,4.0\n2024-02-01,4.1\n2024-03-01,4.2\n")
    later = imported(team, "macro", HEADER + "2024-02-01,4.1\n2024-03-01,4.3\n2024-04-01,4.4\n")
    assert verdicts(later) == (1, 1, 1, 0)
    figures = {date(2024, month, 1): rate for month, rate in enumerate([4.0, 4.1, 4.3, 4.4], 1)}
    assert economic_series() == {"RATE": figures}
    with agency_scope(rival.agency):
        assert economic_series() == {}

    signed_in(team.officer).post(team.url("scoring:remove_series", Series.objects.get().pk))
    assert economic_series() == {}
    said = [line.text for line in descriptions.describe_entries(team.auditor, entries())]
    assert any(text.startswith("imported 2 figures of") for text in said)
    assert said[0].startswith("removed economic series")


def test_a_name_too_long_to_store_is_an_error_in_the_preview(team):
    import_ = previewed(team, "macro", f"observation_date,{'X' * 61}\n2024-01-01,4.0\n")
    assert "at most 60 characters" in messages(import_, "errors")[0]


def test_one_bad_figure_saves_none(team):
    day = date(2024, 1, 1)
    with pytest.raises(Refused):
        save_series(actor=team.officer, series={"A": {day: 1.0}, "B": {day: float("nan")}})
    assert economic_series() == {}


@pytest.mark.slow
def test_a_download_from_fred_reaches_the_next_scorer(team, quick):
    imported(team, "macro", (shared("macro") / "EMRATIO.csv").read_bytes())
    add_history(team, two_towns("Goodwork", "Slackwater", adults=150, end=date(2017, 9, 30)))
    run_job(request_training(actor=team.officer))
    assert candidate_waiting().report["data"]["macro"] == ["EMRATIO"]
