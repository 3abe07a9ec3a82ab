import re

import pytest
from playwright.sync_api import expect

from annie.cases.services.travel import set_travel_date
from tests.browser.acts import step
from tests.cases.families import day, fresh, placed
from tests.referrals.referring import accept, staff_of

pytestmark = [pytest.mark.browser, pytest.mark.slow]


def test_staff_settle_a_family_on_a_phone_and_an_officer_edits_the_checklist(team, visit):
    alder = team.affiliate("Alder", 20)
    staff = staff_of(team, alder)
    case = placed(team, alder, team.family("A-101", size=3, allocated_on=day(-30)))
    accept(staff, case)
    set_travel_date(actor=team.officer, case_ids=[case.pk], day=day(-1))

    phone = visit(staff, team.url("referrals:tasks"), viewport={"width": 375, "height": 740})
    step(phone, re.compile("Done.*Get a home ready"), "button")
    step(phone, "case A-101")
    step(phone, "Record the arrival")
    step(phone, "Record the arrival", "button")
    step(phone, re.compile("Not needed.*Enrol"), "button")
    expect(phone.get_by_text("5 of 7 to do")).to_be_visible()
    step(phone, "Undo", "button")
    expect(phone.get_by_text("6 of 7 to do")).to_be_visible()
    step(phone, "Record outcomes")
    phone.get_by_label("Employed", exact=True).check()
    step(phone, "Save", "button")
    assert (fresh(case).status, fresh(case).arrived_on) == ("outcome_recorded", day(-1))

    desk = visit(team.officer, team.url("referrals:list"))
    step(desk, "Tasks")
    step(desk, "Edit the checklist")
    step(desk, "Add an item")
    desk.get_by_label("What is to be done").fill("Book an interpreter")
    desk.get_by_label("Due, in days").fill("3")
    desk.get_by_label("Before arrival").check()
    step(desk, "Save", "button")
    expect(desk.get_by_text("3 days before arrival")).to_be_visible()
    step(desk, "Remove")
    step(desk, "Remove", "button")
    expect(desk.get_by_text("3 days before arrival")).to_have_count(0)
