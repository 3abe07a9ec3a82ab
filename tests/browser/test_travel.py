import pytest
from playwright.sync_api import expect

from tests.browser.acts import check_page, step
from tests.cases.families import day, placed
from tests.imports.importing import imported
from tests.referrals.referring import staff_of

pytestmark = [pytest.mark.browser, pytest.mark.slow]


def test_a_flight_is_imported_and_then_moved_on_a_phone(team, visit):
    alder, birch = team.affiliate("Alder", 20), team.affiliate("Birch", 20)
    staff = staff_of(team, alder)
    for number, place in (("A-101", alder), ("A-102", alder), ("B-201", birch)):
        placed(team, place, team.family(number, size=3))
    rows = "".join(f"{n},{day()},ZQ901,ORD,2:35 PM\n" for n in ("A-101", "A-102", "B-201"))
    imported(team, "travel", f"Case,Date,Flight,Airport,ETA\n{rows}")

    phone = visit(staff, team.url("referrals:calendar"), viewport={"width": 375, "height": 740})
    check_page(phone)
    expect(phone.get_by_text("B-201")).to_have_count(0)
    step(phone, "Case A-101")
    step(phone, "Change travel")
    phone.get_by_label("Landing time").fill("18:10")
    step(phone, "Save", "button")
    expect(phone.get_by_text("It was")).to_contain_text("14:35")
    phone.goto(phone.url.split("families/")[0] + "calendar/changes/")
    check_page(phone)

    desk = visit(team.officer, team.url("cases:list"))
    step(desk, "Calendar")
    expect(desk.get_by_role("link", name="Case A-101")).to_contain_text("18:10")
    desk.get_by_label("Affiliate", exact=True).select_option(label="Birch")
    step(desk, "Show", "button")
    expect(desk.get_by_text("A-101")).to_have_count(0)
    step(desk, "Case B-201")
    step(desk, "Set travel date")
    expect(desk.get_by_label("Flight (optional)")).to_have_value("ZQ901")
