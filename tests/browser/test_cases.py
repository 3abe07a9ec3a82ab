import pytest
from playwright.sync_api import expect

from annie.affiliates.models import Affiliate
from annie.cases.models import Case
from annie.cases.services.placing import Outline, add_outlines
from tests.browser.accessibility import violations
from tests.browser.acts import follow, press
from tests.cases.families import day, placed

pytestmark = [pytest.mark.browser, pytest.mark.slow]


def test_an_affiliate_is_added_and_its_capacity_approved(team, visit):
    page = visit(team.officer, team.url("cases:capacity"))
    follow(page, "Add an affiliate")
    page.get_by_label("Name", exact=True).fill("Port Alder")
    page.get_by_role("group", name="Languages").get_by_label("Only those listed").check()
    languages = page.get_by_label("Languages it supports")
    for name in ("Dari", "Kiswahili"):
        languages.fill(name)
        languages.press("Enter")
    press(page, "Remove Dari")
    languages.fill("Arabic")
    assert violations(page) == []
    press(page, "Add affiliate")
    follow(page, "Request capacity")
    assert Affiliate.objects.get().languages == ["Swahili", "Arabic"]
    page.get_by_label("Port Alder: people").fill("40")
    press(page, "Send for approval")
    expect(page.get_by_text("You asked for 1 figure")).to_be_visible()

    page = visit(team.supervisor, team.url("affiliates:requests"))
    page.get_by_label("Select all requests").check()
    press(page, "Approve selected")
    follow(page, "Capacity")
    expect(page.get_by_role("img", name="The marks are at 36 and 44")).to_be_visible()
    assert violations(page) == []


def test_a_family_is_typed_in_arrives_and_has_its_outcome_recorded(team, visit):
    office = team.affiliate("Port Alder", 10)
    page = visit(team.officer, team.url("cases:add"))
    page.get_by_label("Case number").fill("00412")
    mother, son = (page.locator(".member").nth(index) for index in range(2))
    mother.get_by_label("Date of birth").fill("1988-04-03")
    mother.get_by_label("Nationality").select_option("SYR")
    for added, typed in [("language", "Arabic"), ("language", "Turkish"), ("member", "Son")]:
        press(page, f"Add a {added}")
        page.keyboard.type(typed)
    mother.get_by_role("button", name="Remove this language").last.click()
    son.get_by_label("Date of birth").fill(day(-2000).isoformat())
    son.get_by_role("button", name="Add a medical condition").click()
    page.keyboard.type("asthma")
    assert violations(page) == []
    press(page, "Save case")
    expect(page.get_by_text("Case 00412 is saved")).to_be_visible()
    case = Case.objects.get()
    assert (case.spoken_languages, case.medical_needs) == (["Arabic"], ["Asthma"])
    assert list(case.members.values_list("relationship", "nationality")) == [
        ("PA", "SYR"),
        ("SO", "SYR"),
    ]

    placed(team, office, case)
    page.reload()
    assert violations(page) == []
    follow(page, "Record arrival")
    page.get_by_label("Arrival date").fill(day(-95).isoformat())
    press(page, "Record arrival")
    follow(page, "Cases")
    follow(page, "Outcomes due")
    page.get_by_label("Employed", exact=True).check()
    press(page, "Save outcomes")
    expect(page.get_by_text("No outcome is due")).to_be_visible()
    page.goto(team.url("cases:detail", case.pk))
    expect(page.locator(".timeline li").first).to_contain_text("recorded outcomes for this case")
    page.get_by_label("Note", exact=True).fill("Rang the aunt")
    page.get_by_role("button", name="Add note").dblclick(delay=20)
    expect(page.get_by_text("Your note is on the timeline")).to_have_count(1)
    expect(page.get_by_text("Rang the aunt")).to_have_count(1)


def test_cases_beyond_the_page_are_cancelled_and_ticked_ones_start_a_round(team, visit):
    team.affiliate("Port Alder", 10)
    outlines = [Outline(f"{kind}-{n}", 1, {}) for kind in "AB" for n in range(55)]
    add_outlines(actor=team.officer, outlines=outlines)
    page = visit(team.officer, team.url("cases:list") + "?q=A-")
    expect(page.get_by_role("button", name="Cancel")).to_be_disabled()
    page.get_by_label("Select all 55 that match").check()
    press(page, "Cancel cases")
    page.get_by_label("Reason").fill("Flights suspended")
    press(page, "Cancel 55 cases")
    expect(page.get_by_text("Cancelled 55 cases")).to_be_visible()

    follow(page, "Clear")
    page.get_by_label("Select case B-54").check()
    page.get_by_label("Select case B-52").click(modifiers=["Shift"])
    expect(page.get_by_text("3 of 110 cases selected")).to_be_visible()
    assert violations(page) == []
    press(page, "Start a round")
    expect(page).to_have_url(team.url("placements:create"))
    expect(page.locator("[name=case]:checked")).to_have_count(3)
