import pytest
from playwright.sync_api import expect

from tests.browser.acts import check_page, follow, press
from tests.browser.board import entry, expect_at, hold_over, lane, optimise, tile

pytestmark = pytest.mark.browser


@pytest.mark.slow
def test_from_recording_wishes_to_a_chosen_trade_off(team, table_of, visit):
    north, south = team.affiliate("North", 9), team.affiliate("South", 9)
    cases = [
        team.outline(1, {north: 0.5, south: 0.485}, "A"),
        team.outline(1, {north: 0.5, south: 0.43}, "B"),
    ]
    table = table_of(cases)
    page = visit(team.supervisor, table.url)
    expect(page.get_by_text("First choices")).to_have_count(0)
    for case in cases:
        page.goto(team.url("cases:wishes", case.pk))
        page.get_by_label("Place in row 1").fill("South")
        page.get_by_label("Place in row 2").fill("North")
        press(page, "Save wishes")
        expect(page.get_by_text("1st choice")).to_be_visible()

    follow(page, "Open its round")
    optimise(page)
    expect(tile(page, "A")).to_contain_text("1st choice")
    expect(tile(page, "B")).to_contain_text("2nd choice")
    expect(page.locator("#first-choices")).to_have_text("1 of 2")
    check_page(page)
    hold_over(page, "B", lane(page, "North"))
    expect(entry(page, "South").locator(".preview")).to_have_text("1st0.43−0.07Fits")
    page.mouse.up()

    page.locator("#weigh").click()
    press(page, "Work out the trade-off")
    expect(page.get_by_role("img", name="First choices at each share")).to_be_visible()
    check_page(page)
    page.set_viewport_size({"width": 390, "height": 844})
    check_page(page)
    page.get_by_label("Keep 90%. 2 of 2 families get a first choice.").check()
    press(page, "Use for this and new rounds")
    expect_at(page, "B", "South")
    expect(page.locator("#first-choices")).to_have_text("2 of 2")

    follow(page, "Submit…")
    expect(page.get_by_role("main")).to_contain_text("First choices met2 of 2")
    expect(page.get_by_role("main")).to_contain_text("98% of the best → 90% of the best")
    follow(page, "Weigh wishes against the score")
    expect(page.get_by_text("This round keeps 90%, and new rounds start with 90%.")).to_be_visible()
