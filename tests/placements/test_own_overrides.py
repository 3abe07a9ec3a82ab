"""Who made an override, who explained it, and whether the same person approved it."""

from dataclasses import replace
from importlib import import_module
from types import SimpleNamespace

import pytest
from django.db import connection
from django.db.migrations.loader import MigrationLoader

from annie.accounts.services.members import remove_member
from annie.audit.descriptions import describe_entries
from annie.audit.selectors import entries
from annie.placements.models import Override, Round
from annie.placements.services import board_actions, review
from annie.placements.services.overrides import explain_overrides
from annie.privacy.services.staff import erase_former_member
from annie.tenancy.models import Agency, Membership
from tests.api.support import Api
from tests.factories import make_member, signed_in

TICK = "acknowledge_own_overrides"


def summary(team, week, actor=None):
    return signed_in(actor or team.supervisor).get(team.url("placements:review", week.round.pk))


def approve_on_page(team, week, **more):
    data = {"approve": "", "version": Round.objects.get().version, **more}
    return signed_in(team.supervisor).post(team.url("placements:decide", week.round.pk), data)


def approval(team):
    [line] = describe_entries(team.auditor, entries().filter(action="round.approved"))
    return line


def authors(week):
    return [row.author for row in week.overrides()]


def change_rules(week, actor, **changes):
    week.act(board_actions.change_rules, actor, rules=replace(week.board().rules, **changes))


def remove(team, actor):
    remove_member(actor=team.administrator, membership=Membership.objects.get(user=actor.user))


@pytest.fixture
def own(week, team):
    """The supervisor moved B, and the officer explained that and submitted."""
    week.move(week.b, None, actor=team.supervisor)
    week.submit()
    return week


def test_who_moved_and_who_explained_are_told_apart_inside_the_agency(own, team):
    auditor, api = signed_in(team.auditor), Api(team.auditor)
    for page in (summary(team, own), auditor.get(team.url("reports:case_record", own.b.pk))):
        assert "Moved by Harbour supervisor" in page.text
        assert "Explained by Harbour officer" in page.text
    both = ("Harbour supervisor", "Harbour officer")
    [row] = api.all(f"rounds/{own.round.pk}/overrides/")
    assert (row["author"]["name"], row["explained_by"]["name"]) == both
    file = auditor.get(team.url("placements:export", own.round.pk, "csv")).content.decode()
    assert "Housing" in file
    assert not any(name in file for name in both)  # It is sent to affiliates.


def test_sending_a_reason_again_does_not_take_the_credit_for_it(week, team):
    week.move(week.b, None)
    [row] = week.overrides()
    for actor, given, credited in (
        (team.officer, ("Housing", "Two\nlines"), team.officer.user),
        (team.supervisor, ("Housing", "Twolines"), team.officer.user),
        (team.supervisor, ("Other", ""), team.supervisor.user),
        (team.officer, ("", ""), None),
    ):
        week.act(explain_overrides, actor, reasons={row.pk: given})
        assert week.overrides()[0].explained_by == credited


def test_the_approver_must_acknowledge_their_own_overrides_on_the_page(own, team):
    refused = approve_on_page(team, own, comment="Agreed")
    assert Round.objects.get().state == "submitted"
    assert (list(refused.context["form"].errors), "Agreed" in refused.text) == ([TICK], True)
    approve_on_page(team, own, **{TICK: "on"})
    assert (
        "They made 1 of the round's overrides themselves, and acknowledged that"
        in approval(team).text
    )
    assert "Self-approved" in summary(team, own, team.auditor).text
    assert "Self-approved" in signed_in(team.auditor).get(team.url("reports:overrides")).text


def test_a_tick_is_not_carried_over_to_a_round_that_has_changed(own, team):
    page = approve_on_page(team, own, version=0, **{TICK: "on"})
    assert not page.context["form"][TICK].value()


@pytest.mark.slow
@pytest.mark.parametrize("said", [{}, {TICK: True}])
def test_the_api_approves_as_before_and_marks_them_all_the_same(own, team, said):
    api, at = Api(team.supervisor), f"rounds/{own.round.pk}/"
    api.post(f"{at}approve/", revision=api.get(at)["revision"], **said)
    [row] = api.all(f"{at}overrides/")
    assert row["self_approved"]
    after = approval(team).entry.after
    assert (after["own_overrides"], after["acknowledged"]) == ([row["id"]], bool(said))
    by_officer = api.get("reports/overrides/")["by_officer"]
    assert [each["self_approved"] for each in by_officer] == [1, 0]


def test_a_program_can_ask_to_be_refused(own, team):
    api, at = Api(team.supervisor), f"rounds/{own.round.pk}/"
    body = {"revision": api.get(at)["revision"], TICK: False}
    assert api.error("POST", f"{at}approve/", **body)[1] == "refused"


def test_another_supervisor_has_nothing_more_to_click_and_nothing_is_marked(week, team):
    week.move(week.b, None, actor=make_member(team.agency, "deputy", ["supervisor"]))
    week.submit()
    assert TICK not in summary(team, week).text
    approve_on_page(team, week)
    assert "themselves" not in approval(team).text
    assert "Self-approved" not in signed_in(team.auditor).get(team.url("reports:overrides")).text


def test_a_case_that_an_officer_moves_again_is_the_officers(week, team):
    week.move(week.b, None, actor=team.supervisor)
    week.move(week.b, week.north)
    week.submit()
    assert (authors(week), TICK in summary(team, week).text) == ([team.officer.user], False)


def test_undo_gives_an_override_back_to_whoever_made_it(week, team):
    boss, officer = [team.supervisor.user], [team.officer.user]
    week.move(week.b, None, actor=team.supervisor)
    made_at = week.overrides()[0].at
    week.move(week.b, week.north)
    week.move(week.b, None)
    assert authors(week) == officer
    for step, author in (
        (board_actions.undo, officer),
        (board_actions.undo, boss),
        (board_actions.redo, officer),
        (board_actions.redo, officer),
        (board_actions.undo, officer),
        (board_actions.undo, boss),
    ):
        week.act(step)
        assert authors(week) == author
    assert week.overrides()[0].at == made_at


def test_undoing_a_return_to_the_recommendation_does_not_take_over_the_overrides(week, team):
    week.move(week.b, None)
    week.act(board_actions.restore_recommendation, team.supervisor)
    week.act(board_actions.undo, team.supervisor)
    assert authors(week) == [team.officer.user]


def test_a_limit_and_a_rule_are_overrides_too_even_under_a_colleagues_later_rule(week, team):
    week.act(board_actions.set_limits, team.supervisor, affiliate=week.south, limits={"people": 4})
    change_rules(week, team.supervisor, max_fill=105)
    change_rules(week, team.officer, priority="employment")
    week.submit()
    page = summary(team, week).text
    assert "I made 2 of these overrides myself" in page
    assert "Changed by Harbour officer and Harbour supervisor" in page
    week.approve()
    assert Api(team.auditor).get("reports/overrides/")["self_approved_changes"] == 2


def test_a_rule_that_a_colleague_sets_again_is_theirs_until_they_undo_it(week, team):
    change_rules(week, team.supervisor, max_fill=105)
    change_rules(week, team.officer, max_fill=100, priority="employment")
    assert week.overrides()[0].author_ids == {team.officer.user.pk}
    week.act(board_actions.undo)
    assert week.overrides()[0].author_ids == {team.supervisor.user.pk}


def test_someone_who_works_alone_is_told_and_marked_but_ticks_nothing(week, team):
    Agency.objects.update(allow_self_approval=True)
    team.supervisor.agency.refresh_from_db()
    week.move(week.b, None, actor=team.supervisor)
    week.submit(team.supervisor)
    assert TICK in summary(team, week).text
    remove(team, team.officer)
    page = summary(team, week).text
    assert (TICK in page, "recorded as self-approved" in page) == (False, True)
    approve_on_page(team, week)
    assert week.overrides()[0].self_approved


def test_erased_members_lose_their_names_and_the_marks_stay(own, team):
    own.act(review.approve_round, team.supervisor)
    for actor in (team.officer, team.supervisor):
        remove(team, actor)
        user = actor.user
        erase_former_member(actor=team.administrator, user=user, confirmation=user.email)
    page = summary(team, own, team.auditor).text
    assert f"Moved by Former member {team.supervisor.user.pk}" in page
    assert f"Explained by Former member {team.officer.user.pk}" in page
    assert ("Self-approved" in page, "Harbour officer" in page) == (True, False)


def test_an_upgrade_works_out_the_same_from_what_the_first_release_stored(week, team):
    week.move(week.b, None, actor=team.supervisor)
    week.act(board_actions.set_limits, affiliate=week.south, limits={"people": 4})
    change_rules(week, team.supervisor, max_fill=105)
    change_rules(week, team.officer, priority="employment")
    week.submit()
    week.approve()
    added = Override.objects.order_by("pk").values_list(
        "explained_by", "self_approved", "standing", "kind"
    )
    expected, rule_authors = list(added), week.overrides()[-1].rule_authors
    assert [row[1] for row in expected] == [True, False, False, True]
    Override.objects.update(explained_by=None, self_approved=False, rule_authors={})

    name = "0003_fill_override_authors"
    then = MigrationLoader(connection).project_state(("placements", name)).apps
    fill = import_module(f"annie.placements.migrations.{name}").fill
    fill(then, SimpleNamespace(connection=connection))
    assert (list(added.all()), week.overrides()[-1].rule_authors) == (expected, rule_authors)
