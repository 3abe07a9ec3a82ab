from annie.accounts.services.credentials import email_reset_link
from annie.accounts.services.notifications import email_notifications
from annie.jobs import broker


@broker.app.task(name="accounts.email")
def send_email() -> None:
    email_notifications()


@broker.app.task(name="accounts.email_reset_link")
def send_reset_link(user_id: int | None, site: str) -> None:
    email_reset_link(user_id, site)


broker.every(30, "accounts.email")
