"""A form that a sign-in interrupts comes back to the person who typed it, and to nobody else."""

import html
import re
import time

import pytest
from django.contrib.sessions.models import Session
from django.test import Client
from django.urls import reverse

from annie.accounts.services.agencies import change_settings
from annie.api.models import Token
from annie.audit.models import Note
from annie.privacy.services.erasure import erase_case
from tests.accounts.support import app_code, sign_in
from tests.accounts.test_single_sign_on import provider, through  # noqa: F401
from tests.accounts.test_two_step import turn_on
from tests.factories import PASSWORD, signed_in

TEXT = "Her brother <b>Yusuf</b> lives nearby"
SHOWN = html.escape(TEXT)
LOGIN = reverse("account_login")


def hidden_fields(page):
    names = "csrfmiddlewaretoken|form_stamp|next"
    found = re.findall(f'<input type="hidden" name="({names})" value="(.*?)"', page.text)
    return {name: html.unescape(value) for name, value in found}


class Browser(Client):
    """It sends a page's hidden fields with its form, and has its token checked."""

    def __init__(self):
        super().__init__(enforce_csrf_checks=True)

    def send(self, page, to=None, headers=None, **fields):
        data = {**hidden_fields(page), **fields}
        return self.post(to or page.request["PATH_INFO"], data, follow=True, headers=headers)

    def sign_in(self, actor, page=None):
        return self.send(page or self.get(LOGIN), login=actor.user.email, password=PASSWORD)


@pytest.fixture
def browser(team):
    browser = Browser()
    browser.sign_in(team.officer)
    return browser


@pytest.fixture
def case(team):
    return team.family("A")


@pytest.fixture
def send_note(team, browser, case):
    page = browser.get(team.url("cases:detail", case.pk))
    return lambda **more: browser.send(page, team.url("cases:note", case.pk), note=TEXT, **more)


@pytest.fixture
def later(monkeypatch):
    def move_on(minutes):
        now = time.time
        monkeypatch.setattr(time, "time", lambda: now() + minutes * 60)

    return move_on


def expire():
    Session.objects.all().delete()


def is_back(page):
    return page.status_code == 200 and SHOWN in page.text and not Note.objects.exists()


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["idle", "expired", "cookies cleared", "new secret key"])
def test_a_note_comes_back_unsent(team, browser, case, send_note, later, settings, ending):
    {
        "idle": lambda: later(61),
        "expired": expire,
        "cookies cleared": browser.cookies.clear,
        "new secret key": lambda: setattr(settings, "SECRET_KEY", "another"),
    }[ending]()
    asked = send_note()
    assert "Yusuf" not in asked.text
    page = browser.sign_in(team.officer, asked)
    assert is_back(page)
    assert page.request["PATH_INFO"] == team.url("cases:detail", case.pk)
    assert "Yusuf" not in browser.get(page.request["PATH_INFO"]).text
    browser.send(page, team.url("cases:note", case.pk), note=TEXT)
    assert Note.objects.get().text == TEXT


@pytest.mark.slow
def test_it_comes_back_after_a_sign_in_elsewhere_changed_the_token(team, browser, send_note):
    expire()
    browser.sign_in(team.officer)
    assert is_back(send_note())


def test_it_comes_back_through_two_steps(team, browser, send_note):
    key, _ = turn_on(sign_in(team.officer.user.email).client)
    expire()
    second_step = browser.sign_in(team.officer, send_note())
    assert "Yusuf" not in second_step.text
    assert is_back(browser.send(second_step, code=app_code(key, steps_ahead=1)))


def test_it_comes_back_through_single_sign_on(browser, send_note, provider):  # noqa: F811
    expire()
    [query] = re.findall(r'href="/accounts/sso/(\?.*?)"', send_note().text)
    assert is_back(through(provider, browser, query))


@pytest.mark.slow
def test_it_waits_while_two_steps_are_set_up(team, browser, send_note):
    turn_on(sign_in(team.administrator.user.email).client)
    change_settings(actor=team.administrator, require_two_step=True)
    page = send_note()
    browser.send(page, code=app_code(re.search(r'id="key">(\w+)<', page.text)[1]))
    assert is_back(follow_offer(browser, team))


def follow_offer(browser, team):
    [link] = re.findall(r'href="(.*?)">Go back to what you', browser.get(team.url("home")).text)
    return browser.get(link, follow=True)


@pytest.mark.slow
def test_a_background_post_comes_back(team, browser, send_note):
    expire()
    answer = send_note(headers={"HX-Request": "true"})
    assert answer.status_code == 401
    assert is_back(browser.sign_in(team.officer, browser.get(answer["Annie-Sign-In"])))
    assert is_back(
        browser.get(send_note(headers={"HX-Request": "true"})["HX-Redirect"], follow=True)
    )


def test_confirming_a_password_does_not_send_the_form(team, browser, later):
    form = browser.get(team.url("tokens:make"))
    later(6)
    asked = browser.send(form, name=TEXT, days=30, read_only="yes")
    assert is_back(browser.send(asked, password=PASSWORD))
    assert not Token.objects.exists()


@pytest.mark.slow
def test_two_tabs_each_get_their_own_form(team, browser, send_note):
    form = browser.get(team.url("affiliates:add"))
    expire()
    first, second = browser.send(form, name="Northfield"), send_note()
    page = browser.sign_in(team.officer, first)
    assert "Northfield" in page.text
    assert "Yusuf" not in page.text
    assert is_back(browser.sign_in(team.officer, second))


@pytest.mark.slow
def test_someone_else_who_signs_in_never_sees_it(team, browser, send_note):
    expire()
    page = browser.sign_in(team.supervisor, send_note())
    assert page.status_code == 200
    assert "Yusuf" not in page.text
    assert "Go back to what you typed" not in page.text
    assert not browser.session["unsent_forms"]
    again = send_note()
    assert (again.status_code, "Yusuf" in again.text) == (403, False)
    assert not browser.session["unsent_forms"]


def test_the_server_alone_cannot_read_it_and_no_password_is_kept(team, browser, send_note):
    expire()
    asked = send_note(new_password="walnut ferry")
    assert "Yusuf" not in repr([row.get_decoded() for row in Session.objects.all()])
    assert "Yusuf" not in repr([asked.redirect_chain, browser.cookies])
    assert "walnut" not in browser.sign_in(team.officer, asked).text


def test_a_form_of_credentials_is_not_kept_at_all(team, browser):
    form = browser.get(reverse("account_change_password"))
    expire()
    asked = browser.send(form, again="walnut ferry")
    assert "unsent_forms" not in browser.session
    assert browser.sign_in(team.officer, asked).request["PATH_INFO"] == form.request["PATH_INFO"]


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["an hour", "browser closed"])
def test_it_is_not_kept_for_long(team, browser, send_note, later, ending):
    expire()
    asked = send_note()
    later(61) if ending == "an hour" else browser.cookies.pop("unsent_key")
    page = browser.sign_in(team.officer, asked)
    assert "could not be brought back" in page.text
    assert not browser.session["unsent_forms"]


@pytest.mark.slow
def test_the_text_is_shown_even_where_its_page_has_gone(team, browser, case):
    form = browser.get(team.url("cases:edit", case.pk))
    expire()
    asked = browser.send(form, pool=TEXT)
    erase_case(actor=team.supervisor, case=case, confirmation="A")
    page = browser.sign_in(team.officer, asked)
    assert (page.request["PATH_INFO"], SHOWN in page.text) == (team.url("home"), True)


@pytest.mark.slow
@pytest.mark.parametrize(
    "forgery", [{"form_stamp": "guess"}, {"headers": {"Origin": "https://elsewhere.example"}}]
)
def test_a_form_from_elsewhere_is_refused_and_not_offered(browser, send_note, forgery):
    assert send_note(csrfmiddlewaretoken="x" * 64, **forgery).status_code == 403
    assert "unsent_forms" not in browser.session


def test_a_board_left_open_does_not_act_as_the_next_user(week):
    headers = {"HX-Request": "true", "Annie-User": str(week.team.officer.user.pk)}
    move = {"action": "move", "case": week.a.pk, "at": week.north.pk, "to": ""}
    answer = signed_in(week.team.supervisor).post(f"{week.url}act/", move, headers=headers)
    assert (answer.status_code, week.places()["A"]) == (401, "North")


def test_no_address_ends_at_a_bare_405(team, case):
    address, browser = team.url("cases:note", case.pk), Browser()
    assert Client().post(address)["Location"] == f"{LOGIN}?next=/"
    page = browser.sign_in(team.officer, browser.get(address, follow=True))
    assert (page.status_code, page["Allow"]) == (405, "POST")
    assert "That address is not a page" in page.text
    assert "Back to Today" in page.text
