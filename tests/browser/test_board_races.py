"""Nothing is lost or done twice, whatever the network and the colleagues do."""

import threading

import pytest
from django.contrib.auth.hashers import PBKDF2PasswordHasher, make_password
from django.contrib.sessions.models import Session
from django.db import connection
from playwright.sync_api import expect

import matching
from annie.audit.selectors import entries
from annie.jobs.models import Job
from annie.placements.services import optimising
from tests.browser.board import drag, expect_at, expect_saved
from tests.factories import PASSWORD, run_job
from tests.processes import wait_for

pytestmark = [pytest.mark.browser, pytest.mark.slow]


def moves():
    return entries().filter(action__in=["round.moved", "round.unplaced"]).count()


def test_a_second_drag_before_the_first_reply(week, visit):
    page, held = visit(week.team.officer, week.url), []
    page.route("**/act/", lambda route: held.append(route), times=1)
    drag(page, "A", "South")
    drag(page, "B", "North")
    drag(page, "A", "Unplaced")
    expect_at(page, "A", "Unplaced")
    held[0].continue_()
    expect_saved(page)
    expect(page.locator("#expected")).to_have_text("1.00")
    assert week.places() == {"A": "Unplaced", "B": "North", "C": "South"}
    assert moves() == 3


def test_two_officers_see_each_others_moves_and_the_later_of_a_clash_goes_back(week, visit):
    first, second = visit(week.team.officer, week.url), visit(week.team.supervisor, week.url)
    drag(first, "C", "Unplaced")
    expect_at(second, "C", "Unplaced")

    second.tolerated = [409]
    polls = []
    second.route("**/poll/*", lambda route: polls.append(route))
    wait_for(lambda: second.wait_for_timeout(50) or polls)
    drag(first, "B", "Unplaced")
    expect_saved(first)
    drag(second, "B", "North")
    polls[0].fulfill(status=204)
    second.unroute("**/poll/*")
    expect(second.locator("#toasts")).to_contain_text(
        "Case B has just been moved, and is now unplaced"
    )
    expect_at(second, "B", "Unplaced")
    assert moves() == 2


def test_a_reply_lost_on_the_way_back_does_not_repeat_the_act(week, visit):
    page = visit(week.team.officer, week.url)
    page.tolerated = ["ERR_"]
    for number, place in (("B", "North"), ("C", "Unplaced")):
        drag(page, number, place)
        expect_at(page, number, place)
        expect_saved(page)

    def lose_the_reply(route):
        route.fetch()
        route.abort()

    page.route("**/act/", lose_the_reply, times=1)
    page.get_by_role("button", name="Undo").click()
    expect_at(page, "C", "South")
    expect_saved(page)
    assert week.places() == {"A": "North", "B": "North", "C": "South"}


def test_a_move_made_offline_is_saved_when_the_connection_returns(week, visit):
    page = visit(week.team.officer, week.url)
    page.tolerated = ["ERR_"]
    page.context.set_offline(True)
    drag(page, "B", "North")
    expect(page.locator("#saving")).to_contain_text("No connection")
    assert moves() == 0
    page.context.set_offline(False)
    expect(page.locator("#expected")).to_have_text("1.90")
    assert moves() == 1


def test_a_move_made_after_the_sign_in_expired_is_offered_after_signing_in(week, visit):
    officer = week.team.officer
    # The server does not know the tests' quick hasher.
    officer.user.password = make_password(PASSWORD, hasher=PBKDF2PasswordHasher())
    officer.user.save()
    page = visit(officer, week.url)
    page.tolerated = [401]
    Session.objects.all().delete()
    drag(page, "B", "North")
    expect(page.locator("#saving")).to_contain_text("Not saved yet")
    page.get_by_role("link", name="Sign in again").click()
    page.locator("[name=login]").fill(officer.user.email)
    page.locator("[name=password]").fill(PASSWORD)
    page.get_by_role("button", name="Sign in", exact=True).click()
    with page.expect_response("**/poll/**"):
        expect(page.locator(".toast")).to_contain_text("Your last change was not saved")
    assert moves() == 0
    page.get_by_role("button", name="Save it now").click()
    expect(page.locator("#expected")).to_have_text("1.90")
    assert moves() == 1


@pytest.fixture
def slow_solve(week, monkeypatch):
    """Runs the real job on a thread here, and holds it in mid-solve until it is let go."""
    solve, release = matching.solve, threading.Event()

    def held(problem, **options):
        while not release.wait(0.05) and not options["should_stop"]():
            options["on_progress"](matching.Progress(best=1.75, bound=1.8, gap=0.0278, seconds=1))
        return solve(problem, **{**options, "should_stop": None})

    monkeypatch.setattr(matching, "solve", held)
    monkeypatch.setattr("annie.jobs.services._send", lambda job: None)
    week.move(week.a, None)
    job = week.act(optimising.request_optimisation)
    worker = threading.Thread(target=lambda: (run_job(job), connection.close()))
    worker.start()
    yield release
    release.set()
    worker.join()


def test_a_move_during_a_solve_stands(week, visit, slow_solve):
    page = visit(week.team.officer, week.url)
    expect(page.locator("#job")).to_contain_text("Best so far 1.75, within 2.78%")
    drag(page, "B", "North")
    expect_saved(page)
    slow_solve.set()
    expect(page.locator("#notices")).to_contain_text("The change stands")
    assert week.places() == {"A": "Unplaced", "B": "North", "C": "South"}


@pytest.mark.parametrize(
    ("button", "state", "place"),
    [("Cancel", "cancelled", "Unplaced"), ("Stop and keep the best", "done", "North")],
)
def test_a_long_solve_can_be_cancelled_or_stopped(week, visit, slow_solve, button, state, place):
    page = visit(week.team.officer, week.url)
    page.get_by_role("button", name=button).click()
    expect(page.locator("#job")).to_be_empty()
    expect_at(page, "A", place)
    assert Job.objects.latest("pk").state == state
