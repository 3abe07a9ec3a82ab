import pytest
from django.contrib.auth.hashers import PBKDF2PasswordHasher, make_password
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from annie.audit.models import Note
from annie.cases.models import Case
from annie.placements.services.review import take_back_round
from tests.browser.accessibility import violations
from tests.cases.families import placed
from tests.factories import PASSWORD

pytestmark = [pytest.mark.browser, pytest.mark.slow]
TEXT = "Her brother <b>Yusuf</b> lives nearby.\nيوسف"
# What a form would send, but for the fields that belong to one sign-in.
VALUES = """(form) => [...new FormData(form)]
    .filter(([name]) => !["csrfmiddlewaretoken", "form_stamp"].includes(name))"""


@pytest.fixture
def member(visit):
    def open_(actor, path):
        # The server does not know the tests' quick hasher.
        actor.user.password = make_password(PASSWORD, hasher=PBKDF2PasswordHasher())
        actor.user.save()
        return visit(actor, path)

    return open_


def sign_in(page, actor):
    page.locator("[name=login]").fill(actor.user.email)
    page.locator("[name=password]").fill(PASSWORD)
    page.get_by_role("button", name="Sign in", exact=True).click()


def interrupt(page, actor, button, meanwhile=lambda: None):
    Session.objects.all().delete()
    page.get_by_role("button", name=button).click()
    expect(page.get_by_role("heading", name="Sign in to Annie")).to_be_visible()
    meanwhile()
    sign_in(page, actor)
    expect(page.locator("#unsent")).to_contain_text("Nothing was saved")


def expect_restored(page):
    expect(page.locator("#unsent [data-restored]")).to_be_visible()
    expect(page.locator("#unsent [data-left]")).to_have_count(0)


def test_a_note_comes_back_and_is_saved_only_by_its_button(team, member):
    page = member(team.officer, team.url("cases:detail", team.family("A").pk))
    page.set_viewport_size({"width": 1366, "height": 500})
    page.locator("[name=note]").fill(TEXT)
    interrupt(page, team.officer, "Add")
    expect_restored(page)
    expect(page.locator("[name=note]")).to_have_value(TEXT)
    expect(page.locator("[name=note]")).to_be_in_viewport()
    assert (violations(page), Note.objects.count()) == ([], 0)
    page.locator("form.note button").click()
    expect(page.get_by_text("Your note is on the timeline.")).to_be_visible()
    assert Note.objects.count() == 1


def test_a_family_comes_back_with_its_added_and_removed_rows(team, member):
    page = member(team.officer, team.url("cases:add"))
    page.locator("[name=number]").fill("K-17")
    for _ in range(2):
        page.get_by_role("button", name="Add a member").click()
    last = page.locator(".member").last
    last.locator("[name$=birth_date]").fill("2015-03-04")
    last.get_by_role("button", name="Add a medical condition").click()
    page.keyboard.type("Asthma")
    page.locator(".member").nth(1).get_by_role("button", name="Remove member").click()
    typed = page.locator(".case-form").evaluate(VALUES)
    interrupt(page, team.officer, "Save case")
    expect_restored(page)
    assert page.locator(".case-form").evaluate(VALUES) == typed
    expect(page.locator(".member").nth(1)).to_be_hidden()
    assert not Case.objects.exists()


def test_an_affiliates_lists_come_back_after_another_tab_signed_in(team, member):
    north = team.affiliate("North", languages=["Swahili"])
    page = member(team.officer, team.url("affiliates:edit", north.pk))
    page.get_by_label("Languages").last.fill("Dari")
    page.keyboard.press("Enter")
    Session.objects.all().delete()
    other = page.context.new_page()
    other.goto("/")
    sign_in(other, team.officer)
    expect(other).to_have_url(team.url("home"))
    page.locator("main form .primary").click()
    expect_restored(page)
    expect(page.locator(".chips button")).to_have_text(["Swahili ×", "Dari ×"])


def test_a_step_that_confirms_ticked_cases_comes_back(team, member):
    placed(team, team.affiliate("North", 5), team.family("A"))
    page = member(team.officer, team.url("cases:list"))
    page.locator("[name=case]").check()
    page.locator("[formaction*=cancel]").click()
    page.locator("[name=note]").fill(TEXT)
    interrupt(page, team.officer, "Cancel case A")
    expect_restored(page)
    expect(page.locator("[name=note]")).to_have_value(TEXT)
    page.get_by_role("button", name="Cancel case A").click()
    expect(page.locator(".notice.good")).to_be_visible()
    assert Case.objects.get().status == Case.Status.CANCELLED


def test_a_comment_comes_back_or_is_shown_to_copy_once_its_form_has_gone(team, week, member):
    week.submit()
    page = member(team.supervisor, team.url("placements:review", week.round.pk))
    page.locator("[name=comment]").fill(TEXT)
    interrupt(page, team.supervisor, "Return")
    expect_restored(page)
    expect(page.locator("[name=comment]")).to_have_value(TEXT)
    interrupt(page, team.supervisor, "Return", lambda: week.act(take_back_round))
    expect(page.locator("#unsent [data-left]")).to_contain_text("<b>Yusuf</b>")
    assert violations(page) == []
