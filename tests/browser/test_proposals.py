import pytest
from playwright.sync_api import expect

from annie.affiliates.services.affiliates import save_affiliate
from tests.browser.acts import step
from tests.referrals.referring import decline, staff_of
from tests.reports.test_answers import needy

pytestmark = [pytest.mark.browser, pytest.mark.slow]


def test_staff_propose_on_a_phone_and_a_supervisor_decides_and_reads_the_report(team, visit):
    alder = team.affiliate("Alder", 40, languages=["Arabic", "Tigrinya"])
    staff = staff_of(team, alder)
    for _ in range(3):
        decline(staff, needy(team, alder), "medical")

    url = team.url("referrals:own_affiliates")
    phone = visit(staff, url, viewport={"width": 375, "height": 740})
    step(phone, "Propose a change")
    phone.get_by_role("button", name="Remove Tigrinya").click()
    phone.get_by_label("Why?").fill("Our interpreter has left")
    step(phone, "Send to the agency", "button")
    step(phone, f"Propose for {team.year}")
    phone.get_by_label("People").fill("30")
    phone.get_by_label("Why?").fill("Rents have risen")
    step(phone, "Send to the agency", "button")
    expect(phone.get_by_text("Removes Tigrinya.")).to_be_visible()

    save_affiliate(actor=team.officer, affiliate=alder, languages=["Dari", "Tigrinya"])
    desk = visit(team.supervisor, team.url("referrals:list"))
    step(desk, "Proposals")
    step(desk, "Decide")
    step(desk, "Approve and overwrite", "button")
    alder.refresh_from_db()
    assert alder.languages == ["Arabic"]

    desk = visit(team.supervisor, team.url("reports:year"))
    step(desk, "Affiliates' answers")
    step(desk, "Correct supports")
    expect(desk.get_by_role("heading", name="Edit Alder")).to_be_visible()
