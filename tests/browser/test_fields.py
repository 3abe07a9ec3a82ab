"""A field made during an import, followed to a case's page, its form and the list's filters."""

import pytest
from playwright.sync_api import expect

from annie.cases.models import Member

pytestmark = [pytest.mark.browser, pytest.mark.slow]
SHEET = """Case Number,Seq,Relationship,DOB,Métier,Ground floor,Equipment,Housing remarks
A-1,1,PA,1990-02-01,Tailleur,oui,Cot; Ramp,Would like to be near a school for the deaf
A-1,2,WI,1992-03-04,Soudeur,,,
A-2,1,PA,1985-05-06,Soudeur,non,Cot,
"""


def test_a_field_made_in_an_import_is_shown_edited_and_searched(team, visit):
    page = visit(team.officer, team.url("imports:upload", "arrivals"))
    file = {"name": "arrivals.csv", "mimeType": "text/csv", "buffer": SHEET.encode()}
    page.locator("input[type=file]").set_input_files(file)
    page.get_by_role("button", name="Upload").click()
    page.get_by_label("Métier").select_option(label="New field on members")
    for header in ("Ground floor", "Equipment", "Housing remarks"):
        page.get_by_label(header).select_option(label="New field on cases")
    page.get_by_role("button", name="Confirm columns").click()
    page.get_by_role("link", name="Change names or types").click()
    page.get_by_label("Name").first.fill("Occupation")
    page.get_by_role("button", name="Continue").click()
    expect(page.get_by_text("One choice, for each member")).to_be_visible()
    page.get_by_role("button", name="Import 2 cases").click()
    page.wait_for_url("**/imports/*/")

    page.goto(team.url("fields:fields"))
    page.get_by_role("link", name="Edit Occupation").click()
    page.get_by_label("Show it as a column").check()
    page.get_by_label("Name: Soudeur").fill("Welder")
    page.get_by_role("button", name="Save").click()

    page.goto(team.url("cases:list"))
    page.get_by_text("More filters").click()
    page.get_by_label("Housing remarks").fill("school")
    page.get_by_role("button", name="Find").click()
    expect(page.get_by_role("cell", name="Tailleur; Welder")).to_be_visible()
    expect(page.get_by_role("link", name="A-2")).to_have_count(0)
    assert "school" not in page.url

    page.get_by_role("link", name="A-1").click()
    expect(page.get_by_text("Cot; Ramp")).to_be_visible()
    page.goto(f"{page.url}edit/")
    page.get_by_label("Cot").uncheck()
    page.get_by_label("Ramp").uncheck()
    page.get_by_role("button", name="Add a member").click()
    page.get_by_label("Occupation").last.select_option(label="Welder")
    page.get_by_role("button", name="Save case").click()
    expect(page.get_by_text("Case A-1 is saved.")).to_be_visible()
    added = Member.objects.get(seq=3)
    assert added.own_values == {"occupation": "soudeur"}
    assert set(added.case.own_values) == {"ground_floor", "housing_remarks"}
