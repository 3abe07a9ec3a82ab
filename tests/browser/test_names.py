import pytest
from playwright.sync_api import expect

from annie.cases.services.intake import save_cases
from annie.records.cases import CaseRecord, MemberRecord
from tests.cases.test_names import keep_names

pytestmark = [pytest.mark.browser, pytest.mark.slow]


def test_an_officer_finds_a_name_in_the_list_and_on_the_board(visit, team):
    keep_names(team)
    team.affiliate("North", 20)
    records = [team.family(number) for number in ("A-1", "A-2", "A-3")]
    members = (MemberRecord(1, "PA", given_name="Zoë Çağla", family_name="Al-Testøne"),)
    save_cases(actor=team.officer, records=[CaseRecord("A-1", members)])
    round_ = team.round(records, optimised=False)

    page = visit(team.officer, team.url("cases:list"))
    page.get_by_label("Name or case number").fill("testone zoe")
    page.get_by_role("button", name="Find").click()
    expect(page.locator("table.cases tbody tr")).to_have_count(1)
    assert "testone" not in page.url

    page.goto(team.url("placements:board", round_.pk))
    for text in ("testone CAGLA", "Testøne, Zoë"):
        page.locator("#find").fill(text)
        expect(page.locator(".tile:visible")).to_have_count(1)
        expect(page.locator(".tile:visible")).to_contain_text("Zoë Çağla Al-Testøne")
