import pytest
from playwright.sync_api import expect

from annie.cases.services.constraints import set_tie
from tests.browser.accessibility import violations
from tests.cases.families import placed
from tests.referrals.referring import history, staff_of

pytestmark = [pytest.mark.browser, pytest.mark.slow]
PHONE = {"width": 375, "height": 740}


def test_staff_answer_on_a_phone_and_an_officer_follows_up(team, visit):
    alder = team.affiliate("Alder", 20)
    staff = staff_of(team, alder)
    yes = placed(team, alder, team.family("A-101", size=3, condition="Asthma"))
    no = placed(team, alder, team.family("A-102"))
    set_tie(actor=team.officer, case=no, affiliate=alder)

    def follow(page, name, role="link"):
        page.get_by_role("main").get_by_role(role, name=name).first.click()
        page.wait_for_load_state()
        assert violations(page) == []
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")

    phone = visit(staff, "/", viewport=PHONE)
    follow(phone, "Case A-101")
    follow(phone, "Referral sheet")
    follow(phone, "Case A-101")
    follow(phone, "Ask a question")
    phone.get_by_label("Your question").fill("Can they manage stairs?")
    follow(phone, "Send", "button")
    follow(phone, "Accept", "button")
    follow(phone, "Case A-102")
    follow(phone, "Decline")
    phone.get_by_label("No suitable housing").check()
    follow(phone, "Decline", "button")
    expect(phone.get_by_role("link", name="Case A-102")).to_have_count(0)
    assert (history(yes), history(no)) == ([("Alder", "accepted")], [("Alder", "declined")])

    desk = visit(team.officer, team.url("referrals:list"))
    follow(desk, "Answer about case A-101")
    desk.get_by_label("Your answer").fill("Yes")
    follow(desk, "Send", "button")
    follow(desk, "Declined")
    follow(desk, "Decide")
    desk.get_by_label("Remove the tie").check()
    desk.get_by_label("What was agreed").fill("The family agrees")
    follow(desk, "Save the decision", "button")
    expect(desk.get_by_text("decided to place this case away from")).to_be_visible()

    admin = visit(team.administrator, team.url("accounts:invite"))
    expect(admin.get_by_label("Alder")).to_be_hidden()
    admin.get_by_label("Affiliate staff").check()
    admin.get_by_label("Alder").check()
    admin.get_by_label("Email address").fill("new@example.org")
    follow(admin, "Invite", "button")
    expect(admin.get_by_text("can join as affiliate staff")).to_be_visible()
