"""A proposal is changed and confirmed on a phone, without JavaScript."""

import pytest
from playwright.sync_api import expect

from annie.cases.wishes import wishes_of

pytestmark = [pytest.mark.browser, pytest.mark.slow]


def test_a_family_confirms_a_proposal_with_a_place_of_its_own(team, visit):
    ash, birch = team.affiliate("Ash", languages=["Swahili"]), team.affiliate("Birch")
    case = team.family("A")
    phone = {"java_script_enabled": False, "viewport": {"width": 390, "height": 800}}
    page = visit(team.officer, team.url("cases:what_matters", case.pk), **phone)
    page.get_by_role("combobox", name="supports Swahili").select_option("Yes")
    page.get_by_role("button", name="Propose places").click()
    expect(page.get_by_label("Place in row 1")).to_have_value("Ash")
    page.get_by_role("button", name="More rows").click()
    page.get_by_label("Rank in row 8").fill("1")
    page.get_by_label("Place in row 8").fill("birch")
    page.keyboard.press("Enter")
    expect(page.get_by_text("The wishes are saved.")).to_be_visible()
    assert wishes_of([case]) == {case.pk: {ash.pk: 1, birch.pk: 1}}
