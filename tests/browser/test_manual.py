import pytest
from playwright.sync_api import expect

from tests.browser.accessibility import violations
from tests.browser.acts import follow

pytestmark = [pytest.mark.browser, pytest.mark.slow]


@pytest.mark.parametrize("width", [390, 1366])
def test_the_manual_can_be_read_before_signing_in(server, committed, open_page, width):
    page = open_page(server.url, viewport={"width": width, "height": 768})
    page.goto("/manual/")
    assert page.locator("article img").evaluate("picture => picture.naturalWidth") > 0
    assert violations(page) == []
    follow(page, "Settings")
    expect(page.locator(":target")).to_have_text("Settings")
    # These pages have the widest tables and code. A breach of the policy would reach the console.
    for title in ("Measured figures", "The API"):
        follow(page, title)
        expect(page.get_by_role("heading", level=1)).to_have_text(title)
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        assert violations(page) == []
