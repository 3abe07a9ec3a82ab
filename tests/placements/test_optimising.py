import pytest

import matching
from annie.affiliates.services.counted_services import save_service
from annie.placements.models import Run
from annie.placements.rules import RoundRules
from annie.placements.services import optimising
from tests.factories import run_job, signed_in


def during_the_solve(monkeypatch, happening):
    """Lets something happen, once, after the real solver has read the board."""
    solve, waiting = matching.solve, [happening]

    def solve_then(*args, **kwargs):
        solution = solve(*args, **kwargs)
        while waiting:
            waiting.pop()()
        return solution

    monkeypatch.setattr(matching, "solve", solve_then)


def test_the_recommendation_is_the_best_placement(week):
    assert week.places() == {"A": "North", "B": "South", "C": "South"}
    assert week.board().report.expected_employed == pytest.approx(1.8)


def test_a_lock_stands_though_it_breaks_a_support_and_overfills(week):
    for case in (week.a, week.b, week.c):
        week.move(case, week.north)
        week.lock(case)
    week.optimise()
    assert set(week.places().values()) == {"North"}
    assert {breach.kind for breach in week.board().report.breaches} == {"overfill", "unsupported"}


def test_locking_and_reoptimising_leaves_a_humans_choice_an_override(week):
    week.move(week.b, week.north)
    week.lock(week.b)
    week.optimise()
    week.optimise()
    (override,) = week.overrides()
    assert (override.case, override.recommended) == (week.b, week.south)
    assert week.board().baseline.summary["expected_employed"] == pytest.approx(1.8)


def test_a_choice_locked_before_the_first_run_is_still_set_against_a_recommendation(team, table_of):
    north, south = team.affiliate("North", 4), team.affiliate("South", 4)
    case = team.outline(1, {north: 0.9, south: 0.2})
    table = table_of([case], optimised=False)
    table.move(case, south)
    table.lock(case)
    table.optimise()
    assert [(row.recommended, row.score_change) for row in table.overrides()] == [
        (north, pytest.approx(-0.7))
    ]


def test_a_tie_neither_shuffles_a_moved_tile_nor_passes_it_off_as_recommended(team, table_of):
    places = [team.affiliate(name, 4) for name in ("North", "South")]
    case = team.outline(1, dict.fromkeys(places, 0.5), "A")
    table = table_of([case])
    other = next(place for place in places if place.name != table.places()["A"])
    table.move(case, other)
    table.optimise()
    assert table.places() == {"A": other.name}
    assert len(table.overrides()) == 1


def test_an_unlocked_move_gives_way_to_a_better_placement(week):
    week.move(week.a, None)
    week.optimise()
    assert week.places()["A"] == "North"
    assert week.overrides() == []


def test_a_move_made_while_the_job_waits_is_not_overwritten(week):
    job = week.act(optimising.request_optimisation)
    week.move(week.a, None)
    assert "The change stands" in run_job(job).error
    assert week.places()["A"] == "Unplaced"


def test_a_move_made_during_the_solve_is_not_overwritten(week, monkeypatch):
    during_the_solve(monkeypatch, lambda: week.move(week.a, None))
    assert "The change stands" in run_job(week.act(optimising.request_optimisation)).error
    assert week.places()["A"] == "Unplaced"


def test_capacity_cut_during_the_solve_is_solved_around(week, team, monkeypatch):
    during_the_solve(monkeypatch, lambda: team.approve_capacity(week.north, 2))
    week.optimise()
    assert week.places() == {"A": "South", "B": "North", "C": "South"}


def test_places_held_by_another_round_are_not_offered(week, team, table_of):
    second = table_of([team.outline(2, {week.north: 0.9, week.south: 0.1}, "D")])
    assert second.places() == {"D": "South"}


def test_an_infeasible_round_says_why_and_changes_nothing(team, table_of):
    case = team.outline(1, {team.affiliate("North", 10): 0.5}, "A")
    table = table_of([case], rules=RoundRules(max_fill=110, min_fill=90))
    page = (
        signed_in(team.officer).get(team.url("placements:board", table.round.pk)).content.decode()
    )
    assert "No placement meets this round's rules" in page
    assert "North" in " ".join(table.board().run.summary["diagnosis"])
    assert table.places() == {"A": "Unplaced"}


def test_without_scores_cases_go_by_needs_and_remaining_capacity(team, table_of):
    team.affiliate("Large", 40, languages=["Swahili"])
    team.affiliate("Small", 20)
    cases = [team.family(f"S{n}") for n in range(5)] + [team.family("K", language="Karen")]
    table = table_of(cases)
    places = table.places()
    assert places.pop("K") == "Small"
    assert 3 <= list(places.values()).count("Large") <= 4
    page = signed_in(team.officer).get(team.url("placements:board", table.round.pk))
    assert b"This round has no scores" in page.content


def test_a_counted_service_binds_where_it_has_an_approved_figure(team, table_of):
    seats = save_service(
        actor=team.officer, name="school seats", rule="members", age_from=5, age_to=17
    )
    team.approve_capacity(team.affiliate("Large", 100), 1, seats)
    team.affiliate("Small", 4)
    assert table_of([team.family("A", size=3)]).places() == {"A": "Small"}


def test_a_case_follows_a_relative_placed_earlier(team, table_of):
    team.affiliate("Large", 100)
    team.affiliate("Small", 4)
    earlier = table_of([team.family("A", free=False, pool="Geo", affiliate="Small")])
    earlier.submit()
    earlier.approve()
    assert table_of([team.family("B", cross_references=("A",))]).places() == {"B": "Small"}


def test_a_run_can_be_repeated_from_its_snapshot_which_names_no_need(team, table_of):
    team.affiliate("North", 4, medical_needs=[])
    team.affiliate("South", 4)
    table_of([team.family("A", condition="Diabetes"), team.family("B")])
    run = Run.objects.get()
    again = matching.solve(matching.Problem.from_dict(run.problem), **run.options)
    assert dict(again.placements) == run.solution["placements"]
    assert "Diabetes" not in str([run.problem, run.solution, run.summary])
