"""The board as an officer handles it."""

from playwright.sync_api import expect


def tile(page, number):
    return page.locator("[data-case]").filter(has=page.get_by_text(f"Case {number}", exact=True))


def lane(page, name):
    return page.get_by_role("region", name=name, exact=True)


def entry(page, name):
    """The affiliate's line in the overview beside the lanes."""
    return page.locator(".index li[data-drop]").filter(has=page.get_by_text(name, exact=True))


def hold_over(page, number, target):
    tile(page, number).locator(".face").hover()
    page.mouse.down()
    # The first movement starts the drag, and the second is seen as part of it.
    target.hover(position={"x": 20, "y": 10})
    target.hover(position={"x": 24, "y": 12})


def drag(page, number, name):
    hold_over(page, number, entry(page, name))
    page.mouse.up()


def expect_at(page, number, name):
    expect(lane(page, name).get_by_text(f"Case {number}", exact=True)).to_be_visible()


def expect_saved(page):
    expect(page.locator("#board[data-saving]")).to_have_count(0)


def optimise(page):
    page.locator("#optimise").click()
    expect(page.locator("#announcer")).to_contain_text("Optimised.")
