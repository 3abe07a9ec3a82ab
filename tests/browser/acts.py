"""Buttons and links, by the words that a user reads on them."""

from tests.browser.accessibility import violations


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()


def check_page(page):
    """It passes axe, and needs no sideways scrolling."""
    page.wait_for_load_state()
    assert violations(page) == []
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def step(page, name, role="link"):
    """Choose a link or button below the top bar, and check the page to which it leads."""
    page.get_by_role("main").get_by_role(role, name=name).first.click()
    check_page(page)
