import re

import pytest
from playwright.sync_api import expect

from annie.cases.services.constraints import set_tie
from tests.browser.acts import check_page, press, step
from tests.cases.families import day, fresh, placed
from tests.referrals.referring import decline, history, staff_of

pytestmark = [pytest.mark.browser, pytest.mark.slow]
PHONE = {"width": 375, "height": 740}


def go_to(page, section):
    page.get_by_role("navigation", name="Sections").get_by_role("link", name=section).click()
    check_page(page)


def place_the_waiting_cases(desk, supervisor):
    go_to(desk, "Rounds")
    step(desk, "Start a round")
    press(desk, "Start and optimise")
    expect(desk.locator("#status")).to_have_text("Optimised")
    step(desk, "Submit…")
    step(desk, "Submit for approval", "button")
    go_to(supervisor, "Today")
    step(supervisor, "Review")
    step(supervisor, re.compile("^Approve$"), "button")
    expect(supervisor.get_by_role("heading", level=1)).to_contain_text("Approved")


def import_flight(desk, travel_on, time):
    go_to(desk, "Cases")
    step(desk, "Calendar")
    step(desk, "Import travel")
    rows = f"Case,Date,Flight,Airport,ETA\nA-101,{travel_on},XX901,ORD,{time}\n"
    file = {"name": "flights.csv", "mimeType": "text/csv", "buffer": rows.encode()}
    desk.get_by_label("File").set_input_files(file)
    press(desk, "Upload and continue")
    expect(desk.get_by_role("heading", name="Confirm the columns")).to_be_visible()
    check_page(desk)
    press(desk, "Confirm columns")
    expect(desk.get_by_role("button", name=re.compile("^Import"))).to_be_visible()
    check_page(desk)
    desk.get_by_role("button", name=re.compile("^Import")).click()
    expect(desk.get_by_text("The file was imported.")).to_be_visible()
    check_page(desk)


def expect_timeline(desk, number, events):
    """The events are given oldest first, and the page lists the newest first."""
    go_to(desk, "Cases")
    step(desk, number)
    lines = desk.locator(".timeline li")
    expect(lines).to_contain_text([re.compile(each) for each in reversed(events)])


def test_a_family_is_carried_from_approval_to_its_outcome(team, visit):
    alder = team.affiliate("Alder", 20)
    staff = staff_of(team, alder)
    yes = team.family("A-101", size=3, condition="Asthma", allocated_on=day(-30))
    no = team.family("A-102")
    desk, supervisor = visit(team.officer, "/"), visit(team.supervisor, "/")
    place_the_waiting_cases(desk, supervisor)

    phone = visit(staff, "/", viewport=PHONE)
    check_page(phone)
    step(phone, "2 referrals wait for your answer")
    step(phone, "Case A-101")
    step(phone, "Ask a question")
    phone.get_by_label("Your question").fill("Can they manage stairs?")
    step(phone, "Send", "button")
    go_to(desk, "Today")
    step(desk, "1 question waits for your answer")
    desk.get_by_label("Your answer").fill("They can")
    step(desk, "Send", "button")
    step(phone, "Referral sheet")
    step(phone, "Case A-101")
    expect(phone.get_by_text("They can")).to_be_visible()
    step(phone, "Accept", "button")
    step(phone, "Case A-102")
    step(phone, "Decline")
    phone.get_by_label("No suitable housing").check()
    step(phone, "Decline", "button")
    expect(phone.get_by_role("link", name="Case A-102")).to_have_count(0)

    team.affiliate("Birch", 20)
    place_the_waiting_cases(desk, supervisor)
    assert history(yes) == [("Alder", "accepted")]
    assert history(no) == [("Alder", "declined"), ("Birch", "sent")]

    import_flight(desk, day(2), "2:35 PM")
    go_to(phone, "Today")
    expect(phone.get_by_text("XX901, landing at ORD at 14:35")).to_be_visible()
    import_flight(desk, day(), "06:10")
    step(phone, "Travel has changed")
    step(phone, "Case A-101")
    expect(phone.get_by_text("XX901, landing at ORD at 06:10").first).to_be_visible()
    expect(phone.get_by_text("It was")).to_contain_text("14:35")

    step(phone, "Record the arrival")
    step(phone, "Record the arrival", "button")
    go_to(phone, "Today")
    step(phone, "1 task is overdue")
    step(phone, re.compile("Done.*Get a home ready"), "button")
    step(phone, "case A-101")
    step(phone, re.compile("Done.*Meet the family"), "button")
    step(phone, "Record outcomes")
    phone.get_by_label("Employed", exact=True).first.check()
    step(phone, "Save", "button")
    assert fresh(yes).arrived_on == day()

    expect_timeline(
        desk,
        "A-101",
        [
            "referred this case to .?Alder",
            "asked a question",
            "answered a question",
            "staff accepted this case",
            "booked",
            "moved",
            "staff recorded .*arriv",
            "staff ticked off .*Get a home ready",
            "staff ticked off .*Meet the family",
            "staff recorded .*outcome",
        ],
    )
    expect_timeline(
        desk,
        "A-102",
        [
            "referred this case to .?Alder",
            "staff declined this case",
            "returned this case to wait",
            "referred this case to .?Birch",
        ],
    )


def test_an_officer_decides_a_declined_tie_and_an_administrator_invites_staff(team, visit):
    alder = team.affiliate("Alder", 20)
    case = placed(team, alder)
    set_tie(actor=team.officer, case=case, affiliate=alder)
    decline(team.officer, case)

    desk = visit(team.officer, team.url("referrals:list"))
    step(desk, "Declined")
    step(desk, "Decide")
    desk.get_by_label("Remove the tie").check()
    desk.get_by_label("What was agreed").fill("The family agrees")
    step(desk, "Save the decision", "button")
    expect(desk.get_by_text("decided to place this case away from")).to_be_visible()

    admin = visit(team.administrator, team.url("accounts:invite"))
    expect(admin.get_by_label("Alder")).to_be_hidden()
    admin.get_by_label("Affiliate staff").check()
    admin.get_by_label("Alder").check()
    admin.get_by_label("Email address").fill("new@example.org")
    step(admin, "Invite", "button")
    expect(admin.get_by_text("can join as affiliate staff")).to_be_visible()
