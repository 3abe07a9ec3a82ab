"""An administrator finds that email has stopped, and starts it again with a test."""

import pytest
from django.conf import settings
from playwright.sync_api import expect

from tests.factories import signed_in
from tests.mail_servers import Smtp, listening
from tests.processes import on_test_database, serving

pytestmark = pytest.mark.slow


def test_the_test_button_shows_a_refused_login_and_then_its_end(team, open_page, tmp_path):
    with listening(Smtp) as mail:
        mail.replies["AUTH"] = "535 wrong password"
        env = on_test_database(
            EMAIL_URL=f"smtp://annie:word@127.0.0.1:{mail.port}",
            # The browser tests' own workers know no mail server, and must not get this message.
            CELERY_BROKER_URL=f"sqla+sqlite:///{tmp_path}/broker.sqlite3",
            ANNIE_BACKUP_DAYS="14",
        )
        parts = ("--only", "web", "--only", "quick")
        with serving("serve", *parts, env=env, log=tmp_path / "log") as server:
            page, name = open_page(server.url), settings.SESSION_COOKIE_NAME
            session = signed_in(team.administrator).cookies[name].value
            page.context.add_cookies([{"name": name, "value": session, "url": server.url}])
            page.goto(team.url("accounts:settings"))
            page.get_by_role("link", name="Email and backups").click()
            page.get_by_role("button", name="Send me a test email").click()
            expect(page.locator("#email")).to_contain_text("Annie has stopped trying")
            expect(page.locator("#email")).to_contain_text("Your test was not sent")

            mail.replies.clear()
            page.goto(team.url("accounts:members"))
            page.get_by_role("link", name="See what is wrong").click()
            page.get_by_role("button", name="Send me a test email").click()
            expect(page.locator("#email")).to_contain_text("accepted your test")
            expect(page.locator("#email h2")).to_contain_text("Working")
    assert [each["To"] for each in mail.received] == [team.administrator.user.email]
