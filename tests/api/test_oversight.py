"""Looking back on a round. `tests/routes/` keeps out other agencies and roles."""

import pytest

from annie.audit.selectors import entries
from tests.api.support import places


@pytest.mark.slow
def test_override_rates_count_approved_rounds(team, week, auditor, supervisor):
    week.move(week.b, None)
    assert auditor.get("reports/overrides/")["total"]["cases"] == 0
    week.submit()
    week.approve()
    rates = auditor.get("reports/overrides/", fiscal_year=team.year)
    assert (rates["rounds"], rates["untouched_rounds"]) == (1, [])
    assert (rates["total"]["cases"], rates["total"]["overrides"]) == (3, 1)
    assert rates["total"]["score_change"] == pytest.approx(-0.5)
    assert [each["name"] for each in rates["by_reason"]] == ["Housing"]
    assert [each["name"] for each in rates["by_officer"]] == ["Harbour officer"]
    assert sum(each["cases"] for each in rates["by_affiliate"] + rates["by_month"]) == 6
    assert auditor.get("reports/overrides/", fiscal_year=team.year - 1)["rounds"] == 0
    assert (rates["total"]["outcomes_known"], rates["total"]["employed"]) == (None, None)
    assert supervisor.get("reports/overrides/")["total"]["outcomes_known"] == 0


def test_a_board_is_replayed_at_each_entry_of_its_own_history(week, auditor):
    at = f"rounds/{week.round.pk}/history/"
    week.move(week.b, week.north)
    boards = {
        entry["action"]: auditor.get(f"{at}{entry['number']}/board/") for entry in auditor.all(at)
    }
    steps = [boards[f"round.{step}"] for step in ("opened", "optimised", "moved")]
    assert [places(board)["B"] for board in steps] == [None, week.south.pk, week.north.pk]
    assert [len(board["breaches"]) for board in steps] == [0, 0, 1]
    assert auditor.error("GET", f"{at}1/board/") == (404, "not_found")


def test_a_look_at_a_board_that_may_name_needs_is_logged(week, officer, auditor):
    for api in (officer, auditor):
        api.get(f"rounds/{week.round.pk}/board/")
    [look] = auditor.all("trail/", action="cases.browsed")
    assert (look["token"]["id"], "Week 1" in look["text"]) == (officer.token.pk, True)


def test_a_rounds_placements_are_exported_on_record(week, auditor):
    file = auditor.send("GET", f"rounds/{week.round.pk}/export/")
    rows = [line.split(",")[:3] for line in file.content.decode("utf-8-sig").splitlines()]
    assert sorted(rows[1:]) == [["A", "3", "North"], ["B", "2", "South"], ["C", "1", "South"]]
    assert (entries()[0].action, entries()[0].token_id) == ("export.made", auditor.token.pk)
