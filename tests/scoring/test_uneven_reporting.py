"""The platform and the command line show the library who lacks an outcome, and name the places."""

import json
from dataclasses import replace

import pytest

from annie.affiliates.models import Affiliate
from annie.scoring.selectors import candidate_waiting
from annie.scoring.services.training import request_training
from tests.api.support import Api
from tests.cases.families import day
from tests.cli.test_train_and_score import WAITING, annie, export
from tests.factories import run_job, signed_in
from tests.scoring.histories import add_history, world_history

pytestmark = pytest.mark.slow


def uneven_history():
    """Quietwater gives no "not employed" for every other family. Newtown's are not yet due."""
    cases = []
    for at, case in enumerate(world_history("flat", adults=450)):
        place = ("Alder", "Birch", "<b>Quietwater")[at % 3]
        lost = (False,) if at % 6 == 2 else ()
        if at < 20:
            place, lost, case = "Newtown", (False, True), replace(case, arrived_on=day(-30))
        members = [replace(m, employed=None) if m.employed in lost else m for m in case.members]
        cases.append(replace(case, affiliate=place, members=tuple(members)))
    return cases


def test_the_page_the_api_and_the_activation_name_the_affiliate(team, quick):
    add_history(team, uneven_history())
    run_job(request_training(actor=team.officer))
    pk, client, api = candidate_waiting().pk, signed_in(team.supervisor), Api(team.auditor)
    for route in ("scoring:detail", "scoring:activate"):
        page = client.get(team.url(route, pk)).text
        assert "missing more often at &lt;b&gt;Quietwater (" in page
        assert "Newtown" not in page
    [row] = api.get(f"scorers/{pk}/")["set_aside"]
    assert row["affiliate"] == Affiliate.objects.get(name="<b>Quietwater").pk
    assert 0.2 < row["missing"] / row["due"] < 0.45
    assert "Quietwater" in api.get(f"scorers/{pk}/report/")["report"]["warnings"][0]


def test_train_names_the_affiliate_and_score_still_scores_there(tmp_path, capsys):
    scorer = tmp_path / "scorer"
    train = ["train", export(tmp_path / "past.csv", uneven_history()), "--out", scorer]
    assert annie(*train, "--model", "logit") == 0
    assert (
        "Warning: Outcomes that are due are missing more often at <b>Q" in capsys.readouterr().out
    )
    assert annie(*train, "--model", "logit", "--json") == 0
    rows = json.loads(capsys.readouterr().out)["reporting"]["affiliates"]
    assert [row["affiliate"] for row in rows if row["set_aside"]] == ["<b>Quietwater"]
    assert annie("score", export(tmp_path / "new.csv", WAITING), "--scorer", scorer) == 0
    printed = capsys.readouterr()
    assert "Quietwater" in printed.out.splitlines()[0]
    assert "reported unevenly" in printed.err
