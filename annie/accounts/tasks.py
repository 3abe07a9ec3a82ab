import time

from annie.accounts.services.credentials import email_reset_link
from annie.accounts.services.notification_emails import email_notifications
from annie.jobs import broker
from annie.operations.mail.sending import on_mail_thread

_RESET_WAIT_SECONDS = 900


@broker.app.task(name="accounts.email")
def send_email() -> None:
    on_mail_thread(email_notifications)


@broker.app.task(name="accounts.email_reset_link")
def send_reset_link(user_id: int | None, site: str) -> None:
    # Requests must not pile up without end behind a mail server that does not answer.
    until = time.monotonic() + _RESET_WAIT_SECONDS
    on_mail_thread(lambda: email_reset_link(user_id, site) if time.monotonic() < until else None)


broker.every(30, "accounts.email")
