from annie.accounts.services.notifications import email_notifications
from annie.jobs import broker


@broker.app.task(name="accounts.email")
def send_email() -> None:
    email_notifications()


broker.every(30, "accounts.email")
