import pytest
from playwright.sync_api import expect

from tests.browser.acts import check_page
from tests.browser.board import entry, expect_at, expect_saved, hold_over, lane, tile
from tests.processes import wait_for

pytestmark = [pytest.mark.browser, pytest.mark.slow]


@pytest.mark.parametrize("width", [768, 1024, 1440])
def test_a_case_can_be_dropped_on_the_list_beside_the_lanes(week, visit, width):
    page = visit(week.team.officer, week.url, viewport={"width": width, "height": 768})
    check_page(page)
    expect(entry(page, "North")).to_be_in_viewport()
    hold_over(page, "C", entry(page, "North"))
    badge = entry(page, "North").get_by_text("Unsupported")
    expect(badge).to_be_visible()
    preview = entry(page, "North").locator(".preview")
    assert preview.evaluate(
        "slot => slot.firstChild.getBoundingClientRect().left >= slot.getBoundingClientRect().left"
    )
    assert badge.evaluate("badge => badge.scrollWidth <= badge.clientWidth")
    page.mouse.up()
    expect_at(page, "C", "North")
    expect_saved(page)


def test_a_phone_gives_most_of_its_first_screen_to_the_cases(week, visit):
    page = visit(week.team.supervisor, week.url, viewport={"width": 390, "height": 844})
    # On PostgreSQL the last test's clean-up removed the heartbeats, and a warning takes room.
    wait_for(lambda: page.reload() and not page.locator("#no-worker").count())
    check_page(page)
    assert lane(page, "Unplaced").bounding_box()["y"] < 844 / 3
    page.get_by_text("Key", exact=True).click()
    expect(page.get_by_text("People in the family")).to_be_in_viewport(ratio=1)
    page.keyboard.press("Escape")
    tile(page, "B").locator(".face").click()
    page.get_by_role("button", name="Move to North").click()
    expect_at(page, "B", "North")
    expect_saved(page)
