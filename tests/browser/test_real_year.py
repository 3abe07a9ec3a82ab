"""The main job from end to end, through `annie demo` as a newcomer starts it."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.board import drag, expect_at, optimise, tile
from tests.processes import annie, environment, serving
from tests.support import shared

pytestmark = [pytest.mark.browser, pytest.mark.slow]


def sign_in(open_page, demo, role):
    page = open_page(demo.url)
    page.goto("/")
    page.locator("[name=login]").fill(f"{role}@demo.example")
    page.locator("[name=password]").fill(re.search(r"Password: (\S+)", demo.output)[1])
    page.get_by_role("button", name="Sign in", exact=True).click()
    page.goto("/a/hias-fy17/")
    expect(page.locator("main")).to_contain_text("The whole year")
    page.locator("main .button.primary").click()
    return page


@pytest.mark.parametrize("more", [["--no-seed"], []])
def test_the_real_year_from_sign_in_to_an_approved_round(open_page, tmp_path, more):
    env, arguments = environment(tmp_path / "data"), ("demo", "--load", shared("hias-fy17"), *more)
    with serving(*arguments, env=env, log=tmp_path / "first") as demo:
        page = sign_in(open_page, demo, "officer")
        expect(page.locator(".tray .tile")).to_have_count(329)
        optimise(page)
        # A new agency has group floors, under which the optimum is from 197.32 to 197.35.
        assert 197.32 * 0.999 <= float(page.locator("#expected").inner_text()) <= 197.36
        expect(page.locator("#unplaced")).to_have_text("3")

        drag(page, "001", "Affiliate P")
        page.get_by_role("button", name="Lock case 001").click()
        expect(page.locator("#announcer")).to_have_text("Case 001 locked.")
        optimise(page)
        expect_at(page, "001", "Affiliate P")
        expect(tile(page, "001")).to_have_class(re.compile("locked overridden"))
        page.get_by_role("link", name="Submit…").click()
        page.get_by_label("Reason").select_option("Housing")
        page.get_by_role("button", name="Submit for approval").click()
        expect(page.get_by_text("Submitted for approval.")).to_be_visible()

        assert demo.interrupt() == 0
        assert "Traceback" not in demo.output

    with serving(*arguments, env=env, log=tmp_path / "second") as demo:
        page = sign_in(open_page, demo, "supervisor")
        page.get_by_role("button", name="Approve").click()
        expect(page.get_by_text("The cases are placed")).to_be_visible()
        page.get_by_role("link", name="Trail").click()
        moved = page.get_by_role("row").filter(has_text="moved case 001")
        expect(moved).to_contain_text(
            re.compile("Demo Officer.*to Affiliate P.*Annie had recommended")
        )
    assert annie("audit", "verify", env=env).returncode == 0
