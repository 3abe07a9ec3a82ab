"""Re-optimising from the page, where cases have been moved by hand and not locked."""

import pytest

import matching
from annie.affiliates.services.affiliates import save_affiliate
from annie.audit.selectors import entries
from annie.jobs.models import Job
from annie.placements.models import Run
from annie.placements.services import board_actions
from tests.factories import run_job, signed_in


def press_optimise(table, **fields):
    signed_in(table.team.officer).post(f"{table.url}act/", {"action": "optimise", **fields})
    job = run_job(Job.objects.latest("pk"))
    assert job.state == Job.State.DONE, job.error


def page_of(table):
    return signed_in(table.team.officer).get(table.url).text


def test_a_hand_move_is_kept_as_an_override_and_the_rest_is_solved_around_it(week):
    week.move(week.b, week.north)
    (before,) = week.overrides()
    for _ in range(2):
        press_optimise(week)
        assert week.places() == {"A": "South", "B": "North", "C": "South"}
    (after,) = week.overrides()
    assert (after.pk, after.at, after.recommended) == (before.pk, before.at, week.south)
    board = week.board()
    assert board.optimised
    assert not board.positions[week.b.pk].locked
    assert board.baseline.summary["expected_employed"] == pytest.approx(1.8)
    assert entries().filter(action="round.optimised").first().after["kept"] == 1


def test_a_case_left_unplaced_by_hand_stays_unplaced(week):
    week.move(week.a, None)
    press_optimise(week)
    assert week.places() == {"A": "Unplaced", "B": "North", "C": "South"}
    assert [row.case for row in week.overrides()] == [week.a]


def test_a_move_made_before_the_first_run_is_kept_and_set_against_a_recommendation(team, table_of):
    north, south = team.affiliate("North", 4), team.affiliate("South", 4)
    case = team.outline(1, {north: 0.9, south: 0.2})
    table = table_of([case], optimised=False)
    table.move(case, south)
    press_optimise(table)
    assert [(row.affiliate, row.recommended) for row in table.overrides()] == [(south, north)]


def test_a_move_is_kept_though_it_breaks_a_support_and_its_affiliate_is_paused(week):
    week.move(week.c, week.north)
    save_affiliate(actor=week.team.officer, affiliate=week.north, status="paused")
    press_optimise(week)
    assert week.places() == {"A": "South", "B": "South", "C": "North"}


def test_the_stored_run_gives_the_same_answer_again(week):
    week.move(week.b, week.north)
    press_optimise(week)
    run = Run.objects.get(pk=week.board().run.pk)
    again = matching.solve(matching.Problem.from_dict(run.problem), **run.options)
    assert again.placements == week.board().placements
    assert again.placements[str(week.b.pk)] == str(week.north.pk)


def test_a_run_no_longer_applies_once_a_move_that_it_kept_is_changed(week):
    week.move(week.b, week.north)
    press_optimise(week)
    week.move(week.b, week.south)
    assert not week.board().run_still_applies
    week.act(board_actions.undo)
    assert week.board().optimised


def test_the_officer_may_let_annie_move_them_but_not_a_locked_one(week):
    week.move(week.a, None)
    week.move(week.c, None)
    week.lock(week.c)
    press_optimise(week, moves="release")
    assert week.places() == {"A": "North", "B": "South", "C": "Unplaced"}


def test_an_unknown_choice_starts_nothing(week):
    jobs = Job.objects.count()
    fields = {"action": "optimise", "moves": "maybe"}
    assert signed_in(week.team.officer).post(f"{week.url}act/", fields).status_code == 400
    assert Job.objects.count() == jobs


def test_the_choice_is_offered_only_while_there_is_a_move_to_lose(week):
    assert "keep-moves" not in page_of(week)
    week.move(week.b, week.north)
    assert "Keep 1 hand move" in page_of(week)
    week.lock(week.b)
    assert "keep-moves" not in page_of(week)
