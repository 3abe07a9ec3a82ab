"""A run that stops early says which goals it did not prove, wherever its answer is shown."""

import pytest

from annie.api.serializers.board import BoardSerializer, board_detail
from annie.placements.models import Run
from tests.factories import signed_in
from tests.matching.stopping import leave_unproven


@pytest.fixture
def crowded(team, table_of):
    north = team.affiliate("North", 3)
    return table_of([team.outline(2, {north: score}) for score in (0.9, 0.5)], optimised=False)


def pages(table):
    client = signed_in(table.team.officer)
    return [client.get(table.url + page).text for page in ("", "submit/", "review/")]


def api_run(table):
    return BoardSerializer(board_detail(table.board())).data["run"]


def test_a_proven_run_adds_nothing_to_read(crowded):
    crowded.optimise()
    assert api_run(crowded)["unproven"] == []
    assert not any("not proven" in page for page in pages(crowded))


def test_an_unproven_goal_is_named_and_employments_gap_is_not_offered_for_it(crowded, monkeypatch):
    leave_unproven(monkeypatch, "people")
    crowded.optimise()
    run = api_run(crowded)
    assert (run["status"], run["gap"], run["unproven"]) == ("feasible", 0, ["people"])
    for page in pages(crowded):
        assert "It is not proven that as many people as possible are placed." in page
        assert "0.00%" not in page


@pytest.mark.parametrize(("status", "unproven"), [("optimal", []), ("feasible", None)])
def test_a_run_stored_without_the_names_claims_no_more_than_it_knows(crowded, status, unproven):
    crowded.optimise()
    run = Run.objects.get()
    del run.summary["unproven"], run.solution["unproven"]
    run.summary["status"] = status
    run.save()
    assert api_run(crowded)["unproven"] == unproven
    for page in pages(crowded):
        assert ("not proven that this placement is the best" in page) == (status == "feasible")
