import pytest

from annie.api.framework.schema import openapi
from annie.jobs.models import Job
from annie.reports.models import Backtest
from tests.api.support import places
from tests.reports.backtesting import finished, one_scenario, supplied_year
from tests.scoring.histories import stored_scorer

STALE, REFUSED = (409, "stale"), (422, "refused")


@pytest.fixture
def at(week):
    return f"rounds/{week.round.pk}/"


def test_the_board_says_where_each_case_is_and_what_a_move_breaks(week, at, officer):
    north, south = week.north.pk, week.south.pk
    board = officer.get(f"{at}board/")
    assert places(board) == {"A": north, "B": south, "C": south}
    assert (board["run"]["status"], board["optimised"], board["breaches"]) == ("optimal", True, [])
    assert board["expected_employed"] == pytest.approx(1.8)
    options = officer.all(f"{at}cases/{week.b.pk}/options/")
    assert {each["affiliate"]: each["score"] for each in options} == {north: 0.6, south: 0.5}

    board = officer.post(f"{at}move/", case=week.b.pk, seen_at=south, to=north)
    assert [(each["kind"], each["affiliate"]) for each in board["breaches"]] == [
        ("overfill", north)
    ]
    assert (board["loads"][0]["used"], board["loads"][0]["limit"]) == (5, 4)
    board = officer.post(f"{at}affiliates/{north}/limits/", limits=[{"limit": 5, "seen_limit": 4}])
    assert (board["breaches"], board["loads"][0]["usual_limit"]) == ([], 4)
    assert board == officer.get(f"{at}board/")


def test_a_move_or_lock_from_an_old_board_is_refused(week, at, officer):
    seen = {"case": week.b.pk, "seen_at": week.south.pk}
    week.move(week.b, None)
    assert officer.error("POST", f"{at}move/", **seen, to=week.north.pk) == STALE
    assert officer.error("POST", f"{at}lock/", **seen, locked=True) == STALE
    assert week.places()["B"] == "Unplaced"


@pytest.mark.slow
def test_a_repeated_act_is_done_once_and_a_reused_key_drops_nothing(week, at, officer, supervisor):
    def send(api, step, **body):
        response = api.send("POST", at + step, body, headers={"Idempotency-Key": "1"})
        assert response.status_code == 200, response.text
        return response.json()

    move = {"seen_at": week.south.pk, "to": None}
    assert send(officer, "move/", case=week.b.pk, **move) == send(
        officer, "move/", case=week.b.pk, **move
    )
    assert places(send(officer, "move/", case=week.c.pk, **move))["C"] is None
    send(officer, "undo/")
    send(officer, "undo/")
    assert week.places() == {"A": "North", "B": "Unplaced", "C": "South"}
    assert places(send(officer, "redo/"))["C"] is None
    assert places(send(supervisor, "restore/"))["B"] == week.south.pk


def test_cases_are_locked_removed_and_added(week, at, officer):
    def locked(board):
        return "".join(seat["number"] for seat in board["seats"] if seat["locked"])

    seen = {"case": week.a.pk, "seen_at": week.north.pk}
    assert locked(officer.post(f"{at}lock/", **seen, locked=True)) == "A"
    assert officer.error("POST", f"{at}move/", **seen, to=None) == REFUSED
    assert locked(officer.post(f"{at}affiliates/{week.south.pk}/lock/", locked=True)) == "ABC"
    assert "C" not in places(officer.post(f"{at}cases/{week.c.pk}/remove/"))
    officer.post(f"{at}cases/", cases=[week.c.pk])
    assert officer.get(f"{at}board/")["seats"][2]["why_unplaced"]["remedy"]


@pytest.mark.slow
def test_a_round_is_changed_returned_and_approved_only_as_last_read(week, at, officer, supervisor):
    def step(api, method, path, **body):
        revision = api.get(at)["revision"]
        assert api.error(method, at + path, revision=revision - 1, **body) == STALE
        response = api.send(method, at + path, {"revision": revision, **body})
        return response.json() if response.status_code == 200 else response.status_code

    rules = step(officer, "PATCH", "rules/", priority="employment")["rules"]
    assert (rules["priority"], rules["plan_ahead"]) == ("employment", False)
    assert step(officer, "POST", "submit/") == 422
    [override] = officer.all(f"{at}overrides/")
    officer.post(
        f"{at}overrides/explain/", reasons=[{"override": override["id"], "reason": "Other"}]
    )

    assert step(supervisor, "POST", "submit/")["state"] == "submitted"
    assert step(supervisor, "POST", "approve/") == 422
    supervisor.post(f"{at}take-back/")
    step(officer, "POST", "submit/")
    assert step(supervisor, "POST", "return/", comment="Look again")["comment"] == "Look again"
    step(officer, "POST", "submit/")
    assert step(supervisor, "POST", "approve/")["decided_by"]["name"] == "Harbour supervisor"
    assert [each["placed"] for each in officer.all("capacity/")] == [3, 3]
    assert officer.all(f"{at}history/", order="newest")[0]["action"] == "round.approved"


def test_a_job_is_cancelled_and_its_round_discarded(week, at, officer):
    job = officer.post(f"{at}optimise/")
    assert (job["subject"], job["ended"]) == (f"round:{week.round.pk}", False)
    assert officer.post(f"jobs/{job['id']}/stop/")["state"] == "queued"
    assert officer.post(f"jobs/{job['id']}/cancel/")["state"] == "cancelled"
    revision = officer.get(at)["revision"]
    assert officer.error("POST", f"{at}discard/", revision=revision + 1) == STALE
    assert officer.post(f"{at}discard/", revision=revision)["state"] == "discarded"
    assert officer.get("cases/", waiting=True)["count"] == 3


@pytest.mark.slow
def test_a_scorer_is_activated_scores_a_round_and_explains_itself(team, officer, supervisor):
    good, poor = team.affiliate("Good", 9), team.affiliate("Poor", 9)
    case, scorer = team.family("1"), f"scorers/{stored_scorer(team, good, poor).pk}/"
    round_ = officer.post("rounds/", name="Week", cases=[case.pk])
    assert supervisor.post(f"{scorer}activate/")["state"] == "active"
    officer.post(f"rounds/{round_['id']}/rescore/")

    there, elsewhere = officer.all(f"{scorer}cases/{case.pk}/")
    assert there["high"] >= there["score"] >= there["low"] > elsewhere["score"]
    option = officer.all(f"rounds/{round_['id']}/cases/{case.pk}/options/")[0]
    [why] = officer.all(f"{scorer}cases/{case.pk}/affiliates/{good.pk}/")
    assert [option["score"], why["probability"]] == pytest.approx([there["score"]] * 2, abs=0.01)
    assert supervisor.post(f"{scorer}roll-back/", note="Too soon")["state"] == "retired"
    assert officer.post("scorers/train/", leave_out=["sex"])["title"] == "Training a scorer"


@pytest.mark.slow
def test_a_comparison_that_neither_scorer_wins_is_within_the_schema(team, auditor):
    scorer = stored_scorer(team, team.affiliate("Good"), team.affiliate("Poor"))
    scorer.comparison = {"better": None, "headline": "", "detail": "", "people": 50}
    scorer.save()
    better = openapi()["components"]["schemas"]["Comparison"]["properties"]["better"]
    assert auditor.get(f"scorers/{scorer.pk}/")["comparison"]["better"] in better["enum"]


def test_a_backtest_is_started_cancelled_and_read_as_tables(team, officer, auditor):
    year = supplied_year(team, cases=2)
    first = f"backtests/{officer.post('backtests/', fiscal_year=year, model='trees')['id']}/"
    assert auditor.error("GET", f"{first}tables/") == REFUSED
    assert officer.post(f"{first}cancel/")["state"] == "cancelled"
    with one_scenario():
        done = finished(Backtest.objects.get(pk=officer.post("backtests/", fiscal_year=year)["id"]))
    assert [each["state"] for each in auditor.all("backtests/")] == ["cancelled", "done"]
    assert [each["model"] for each in auditor.all("backtests/")] == ["trees", "hierarchical"]
    tables = {each["key"]: each for each in auditor.all(f"backtests/{done.pk}/tables/")}
    assert {len(row) for row in tables["periods"]["rows"]} == {len(tables["periods"]["columns"])}
    assert set(Job.objects.values_list("token_id", flat=True)) == {officer.token.pk}
