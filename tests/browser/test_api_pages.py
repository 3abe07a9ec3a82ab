import pytest
from django.contrib.auth.hashers import PBKDF2PasswordHasher
from playwright.sync_api import expect

from tests.browser.accessibility import violations
from tests.factories import PASSWORD

pytestmark = [pytest.mark.browser, pytest.mark.slow]


def test_a_token_is_made_and_tried_in_the_reference_with_no_other_host(team, visit, server):
    hasher = PBKDF2PasswordHasher()  # the real server does not know the tests' quick one
    team.officer.user.password = hasher.encode(PASSWORD, hasher.salt())
    team.officer.user.save()
    page = visit(team.officer, team.url("tokens:list"))
    page.get_by_role("link", name="Make a token").click()
    page.locator("input[type=password]").fill(PASSWORD)
    page.keyboard.press("Enter")
    page.get_by_label("Name", exact=True).fill("Dashboard")
    assert violations(page) == []
    page.get_by_role("button", name="Make the token").click()
    secret = page.get_by_label("Dashboard").input_value()
    assert violations(page) == []

    asked = []
    page.on("request", lambda request: asked.append(request.url))
    page.get_by_role("link", name="Done").click()
    page.get_by_role("link", name="API reference").click()
    page.get_by_text("Say whom this token stands for").wait_for()
    assert violations(page) == []
    page.get_by_role("button", name="Authorize").click()
    assert violations(page) == []
    page.locator(".modal-ux input").fill(secret)
    page.get_by_role("button", name="Apply credentials").click()
    page.locator(".modal-ux .close-modal").click()
    page.get_by_text("Say whom this token stands for").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text("Harbour officer")
    assert violations(page) == []
    assert all(url.startswith((server.url, "data:")) for url in asked)
    assert secret not in page.evaluate("JSON.stringify([localStorage, sessionStorage])")
