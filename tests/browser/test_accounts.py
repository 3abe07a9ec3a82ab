import pytest
from playwright.sync_api import expect

from tests.accounts.support import NEW_PASSWORD, app_code
from tests.browser.accessibility import violations

pytestmark = [pytest.mark.browser, pytest.mark.slow]


def test_an_invited_officer_joins_sets_up_two_steps_and_is_removed(team, visit, open_page, server):
    faults = []

    def press(page, name, role="button"):
        faults.extend(violations(page))
        page.get_by_role(role, name=name, exact=True).click()

    admin = visit(team.administrator, team.url("accounts:members"))
    press(admin, "Invite someone", "link")
    admin.get_by_label("Email address").fill("noor@example.org")
    admin.locator("[value=officer]").check()
    press(admin, "Invite")
    press(admin, "Copy the link")
    expect(admin.locator(".toast")).to_contain_text("cop")
    link = admin.get_by_label("Link for noor@example.org").input_value()

    noor = open_page(server.url, color_scheme="dark")
    noor.goto(link)
    noor.get_by_label("Your name").fill("Noor Haddad")
    noor.get_by_label("New password", exact=True).fill(NEW_PASSWORD)
    noor.get_by_label("New password again").fill(NEW_PASSWORD)
    press(noor, "Join")
    expect(noor).to_have_url(team.url("home"))

    admin.goto(team.url("accounts:settings"))
    admin.get_by_label("Most fill").fill("105")
    press(admin, "Save settings")
    expect(admin.get_by_role("status")).to_contain_text("saved")

    noor.goto("/accounts/")
    press(noor, "Set up", "link")
    key = noor.locator("#key").inner_text()
    noor.get_by_label("Code from the app").fill(app_code(key))
    press(noor, "Turn on")
    expect(noor.locator(".codes li")).to_have_count(10)
    press(noor, "Continue to Annie", "link")

    noor.goto("/accounts/logout/")
    noor.locator("main").get_by_role("button", name="Sign out").click()
    noor.get_by_label("Email address").fill("noor@example.org")
    noor.get_by_label("Password").fill(NEW_PASSWORD)
    press(noor, "Sign in")
    noor.get_by_label("Code").fill(app_code(key, steps_ahead=1))
    press(noor, "Sign in")
    expect(noor).to_have_url(team.url("home"))

    admin.goto(team.url("accounts:members"))
    admin.get_by_role("link", name="Change Noor Haddad").click()
    press(admin, "Remove from the agency", "link")
    press(admin, "Remove")
    expect(admin.get_by_role("status")).to_contain_text("no longer a member")
    noor.reload()
    expect(noor.get_by_role("heading", name="Sign in to Annie")).to_be_visible()
    assert faults == []
