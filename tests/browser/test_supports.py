"""An officer makes a support and a nationality quota, and both bind on the board."""

import pytest
from playwright.sync_api import expect

from annie.affiliates.models import Service
from tests.browser.accessibility import violations
from tests.fields.test_matching_on_fields import World

pytestmark = [pytest.mark.browser, pytest.mark.slow]


def test_a_support_and_a_quota_are_set_up_and_bind(team, visit):
    world = World(team)
    page = visit(team.officer, team.url("affiliates:services"))
    page.get_by_role("link", name="Add a service").click()
    page.get_by_label("Name").fill("Eritreans")
    page.get_by_label("One for each person who meets").check()
    page.get_by_label("Field", exact=True).select_option(label="Nationality")
    expect(page.get_by_label("Counts from")).to_be_hidden()
    page.get_by_label("Counts when “Nationality” is").fill("Eritrea")
    assert not violations(page)
    page.get_by_role("button", name="Add service").click()
    expect(page.get_by_text("whose “Nationality” is Eritrea")).to_be_visible()
    team.approve_capacity(world.north, 0, Service.objects.get())

    page.get_by_role("link", name="Supports").click()
    page.get_by_role("link", name="Add a support").click()
    page.get_by_label("A case that needs").fill("step-free access")
    page.get_by_label("The need is recorded in").select_option(label="Wheelchair")
    assert not violations(page)
    page.get_by_role("button", name="Add, and say who offers it").click()
    page.get_by_role("group", name="South").get_by_label("Offered", exact=True).check()
    assert not violations(page)
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("Offered at 1 of 2")).to_be_visible()

    cases = [world.case("A", {"wheelchair": True}), world.case("B", "ERI"), world.case("C")]
    round_ = team.round(cases)
    assert world.places(round_) == ["South", "South", "North"]
    page.goto(team.url("placements:board", round_.pk))
    expect(page.get_by_text("lacks step-free access")).to_be_visible()
    page.goto(team.url("placements:case", round_.pk, cases[0].pk))
    expect(page.get_by_text("No support for step-free access.")).to_be_visible()
