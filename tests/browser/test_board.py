import re

import pytest
from playwright.sync_api import expect

from tests.browser.accessibility import violations
from tests.browser.board import (
    drag,
    entry,
    expect_at,
    expect_saved,
    hold_over,
    lane,
    optimise,
    tile,
)

pytestmark = pytest.mark.browser


@pytest.mark.slow
def test_dragging_previews_every_affiliate_and_a_broken_support_turns_red(week, visit):
    page = visit(week.team.officer, week.url)
    expect(page.locator("#expected")).to_have_text("1.80")
    hold_over(page, "C", lane(page, "North"))
    expect(entry(page, "North").locator(".preview")).to_have_text("0.30−0.10Unsupported")
    expect(lane(page, "South").locator(".preview")).to_have_text("0.40Here now")
    page.mouse.up()

    expect(page.locator("#expected")).to_have_text("1.70")
    expect(page.locator("#status")).to_have_text("Changed since optimising")
    expect(page.locator("#optimise")).to_have_class(re.compile("primary"))
    expect(tile(page, "C")).to_have_class(re.compile("overridden.*broken"))
    expect(tile(page, "C").locator(".alarm")).to_have_attribute(
        "title", re.compile("lacks support")
    )
    expect(page.locator("#announcer")).to_contain_text(
        "Case C moved to North. Expected employed: 1.70"
    )
    page.get_by_text("Key", exact=True).click()
    assert violations(page) == []
    page.get_by_role("searchbox").fill("nobody")
    page.get_by_role("button", name="Show where").click()
    expect(tile(page, "C")).to_be_in_viewport()

    page.keyboard.press("Control+z")
    expect_at(page, "C", "South")
    expect(page.locator("#status")).to_have_text("Optimised")
    page.get_by_role("button", name="Redo").click()
    expect_at(page, "C", "North")


@pytest.mark.slow
def test_reoptimising_keeps_a_dragged_tile_until_the_box_is_unticked(week, visit):
    page = visit(week.team.officer, week.url)
    expect(page.locator("#keep-moves")).to_have_count(0)
    top = lane(page, "Unplaced").bounding_box()["y"]
    drag(page, "B", "North")
    expect(page.get_by_label("Keep 1 hand move")).to_be_checked()
    assert lane(page, "Unplaced").bounding_box()["y"] == pytest.approx(top, abs=2)
    optimise(page)
    expect_at(page, "A", "South")
    expect_at(page, "B", "North")

    page.get_by_label("Keep 1 hand move").uncheck()
    page.locator("#optimise").click()
    expect_at(page, "B", "South")
    expect(page.locator("#keep-moves")).to_have_count(0)


def test_a_locked_tile_stays_put_and_reoptimising_lists_what_it_moved(week, visit):
    page = visit(week.team.officer, week.url)
    drag(page, "B", "North")
    expect(lane(page, "North")).to_contain_text("is 1 over")
    page.get_by_role("button", name="Lock case B").click()
    expect(tile(page, "B")).to_have_class(re.compile("locked"))
    drag(page, "B", "South")
    optimise(page)
    expect_at(page, "B", "North")
    expect(page.locator("#shifts")).to_contain_text("A North → South")

    page.get_by_role("button", name="Lock all at South").click()
    expect(page.locator(".tile.locked")).to_have_count(3)
    page.locator("#more").click()
    page.get_by_role("button", name="Back to the recommendation").click()
    expect(page.locator("#expected")).to_have_text("1.80")
    expect(page.locator(".tile.locked")).to_have_count(0)


@pytest.mark.slow
def test_everything_works_by_keyboard(week, visit):
    page = visit(week.team.officer, week.url, color_scheme="dark")
    tile(page, "B").get_by_role("link").focus()
    page.keyboard.press("Enter")
    drawer = page.get_by_role("dialog", name="Case B")
    expect(drawer.get_by_role("row").filter(has_text="North")).to_contain_text("Full")
    assert violations(page) == []
    drawer.get_by_role("button", name="Move to North").press("Enter")
    expect(tile(page, "B")).to_have_class(re.compile("overridden"))
    expect(tile(page, "B").get_by_role("link")).to_be_focused()
    page.keyboard.press("Tab")
    page.keyboard.press("Space")
    expect(page.get_by_role("button", name="Unlock case B")).to_be_focused()
    expect(page.locator("#announcer")).to_have_text("Case B locked.")
    assert violations(page) == []


@pytest.mark.slow
def test_on_a_tablet_a_tap_moves_a_case_and_changes_capacity(week, visit):
    tablet = {"viewport": {"width": 820, "height": 1180}, "has_touch": True, "is_mobile": True}
    page = visit(week.team.officer, week.url, **tablet)
    tile(page, "A").get_by_role("link").tap()
    page.get_by_role("button", name="Leave unplaced").tap()
    expect(tile(page, "A")).to_contain_text("North has room for case A")
    lane(page, "North").get_by_role("link", name="North").tap()
    page.get_by_label("Most people for this round").fill("2")
    assert violations(page) == []
    page.get_by_role("button", name="Change capacity").tap()
    expect(lane(page, "North")).to_contain_text("0 of 2 people (changed)")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


@pytest.mark.slow
def test_cross_referenced_cases_light_up_and_move_together(team, visit):
    team.affiliate("North", 10)
    team.affiliate("South", 10, languages=[])
    tied = team.family("A", free=False, pool="Geo", affiliate="North")
    round_ = team.round(
        [tied, team.family("B", cross_references=("A",)), team.family("C", language="Karen")]
    )
    page = visit(team.officer, team.url("placements:board", round_.pk))
    tile(page, "B").hover()
    expect(page.locator(".tile.lit")).to_have_count(2)
    expect(lane(page, "North")).to_have_class(re.compile("lit"))
    drag(page, "B", "South")
    expect_at(page, "A", "South")
    expect(tile(page, "B").locator(".alarm")).to_have_attribute(
        "title", re.compile(r"language \(Swahili\)")
    )

    page.get_by_role("searchbox").fill("karen")
    expect(page.locator(".tile:visible")).to_have_count(1)
    page.get_by_role("link", name="Table").click()
    page.get_by_label("Show", exact=True).select_option("Placed by hand")
    expect(page.locator("tbody tr:visible")).to_have_count(2)
    page.get_by_role("button", name="Lock case A").click()
    expect(page.locator("tbody tr.locked:visible")).to_have_count(2)
    assert violations(page) == []


@pytest.mark.slow
def test_a_round_is_set_up_explained_returned_approved_and_replayed(week, visit):
    team = week.team
    team.outline(1, {week.south: 0.2, week.north: 0.1}, "D")
    page = visit(team.officer, team.url("placements:list"))
    page.get_by_role("link", name="Start a round").click()
    page.get_by_label("Name").fill("Week 2")
    page.get_by_text("The usual ones suit a normal week").click()
    page.get_by_label("Plan for the rest of the year").uncheck()
    page.get_by_label("Medical needs").uncheck()
    page.get_by_role("button", name="Start and optimise").click()
    expect_at(page, "D", "South")
    drag(page, "D", "North")
    page.get_by_role("link", name="Submit…").click()
    page.get_by_role("button", name="Submit for approval").click()
    expect(page.get_by_text("Choose a reason for this override.")).to_be_visible()
    assert violations(page) == []
    page.get_by_label("Reason").select_option("Housing")
    page.get_by_label("More detail").fill("A flat is free")
    page.get_by_role("button", name="Submit for approval").click()
    expect(page.get_by_role("button", name="Take it back")).to_be_visible()

    boss = visit(team.supervisor, team.url("accounts:notifications"))
    boss.get_by_role("link", name="submitted “Week 2”").click()
    expect(boss.get_by_role("region", name="Overrides")).to_contain_text("A flat is free")
    expect(boss.get_by_text("Off: medical needs")).to_be_visible()
    boss.get_by_label("Comment").fill("Is the flat certain?")
    boss.get_by_role("button", name="Return with comment").click()
    expect(boss.get_by_text("Returned with your comment.")).to_be_visible()

    page.get_by_role("link", name="Board", exact=True).click()
    expect(page.locator("#notices")).to_contain_text("Is the flat certain?")
    page.get_by_role("link", name="Submit…").click()
    page.get_by_role("button", name="Submit for approval").click()
    expect(page.get_by_text("Submitted for approval.")).to_be_visible()
    boss.reload()
    boss.get_by_role("button", name="Approve").click()
    boss.get_by_role("link", name="D", exact=True).click()
    expect(boss.get_by_role("main")).to_contain_text("where Annie had recommended South")
    expect(boss.get_by_role("main")).to_contain_text("The reason was “Housing”")

    boss.get_by_role("link", name="Trail").click()
    boss.get_by_label("Case number").fill("D")
    boss.get_by_label("What").select_option("Case moved")
    boss.get_by_role("button", name="Filter").click()
    boss.get_by_role("link", name="Replay").click()
    expect_at(boss, "D", "North")
    boss.get_by_role("link", name="Earlier").click()
    expect_at(boss, "D", "South")
    boss.goto(team.url("reports:overrides"))
    expect(boss.get_by_role("region", name="By reason")).to_contain_text("Housing")
    expect_saved(page)
