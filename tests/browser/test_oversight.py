import pytest
from playwright.sync_api import expect

from tests.browser.accessibility import violations

pytestmark = [pytest.mark.browser, pytest.mark.slow]


def test_a_supervisor_approves_their_own_override_and_an_officer_transfers(team, week, visit):
    team.approve_capacity(week.north, 20)
    week.move(week.b, week.north, actor=team.supervisor)
    officer = visit(team.officer, team.url("placements:submit", week.round.pk))
    expect(officer.get_by_text("Moved by Harbour supervisor")).to_be_visible()
    week.submit()

    boss = visit(team.supervisor, team.url("placements:review", week.round.pk))
    boss.get_by_role("button", name="Approve").click()
    expect(boss.get_by_text("Confirm that you are approving overrides")).to_be_visible()
    assert violations(boss) == []
    boss.get_by_label("I made 1 of these overrides myself").check()
    boss.get_by_role("button", name="Approve").click()
    expect(boss.get_by_text("Self-approved")).to_be_visible()

    officer.goto(team.url("cases:transfer", week.a.pk))
    officer.get_by_label("South").check()
    officer.get_by_label("Reason").select_option("The affiliate asked")
    officer.get_by_label("More detail").fill("The flat fell through")
    officer.get_by_role("button", name="Transfer").click()
    expect(officer.get_by_text("Transferred to South")).to_be_visible()

    for path in (
        team.url("placements:review", week.round.pk),
        team.url("reports:case_record", week.a.pk),
        team.url("reports:overrides"),
    ):
        boss.goto(path)
        expect(boss.get_by_role("main")).to_contain_text("The affiliate asked")
        assert violations(boss) == []
