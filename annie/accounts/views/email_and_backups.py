"""The page on which administrators see whether email and daily backups work."""

from typing import Any, cast

from allauth.core import ratelimit
from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from annie.accounts.services import notification_emails
from annie.common.errors import Refused
from annie.operations.backup import daily
from annie.operations.mail import sending, testing
from annie.operations.mail.problems import MailProblem
from annie.tenancy.actor import Actor
from annie.tenancy.models import User
from annie.tenancy.roles import Permission
from annie.tenancy.views import POST, agency_view, redirect_to


@agency_view(Permission.MANAGE_AGENCY)
def status(request: HttpRequest, actor: Actor) -> HttpResponse:
    context = {
        "email": _email(cast(User, actor.user)) if settings.SENDS_EMAIL else None,
        "backups": _backups() if settings.BACKUP_DAYS else None,
    }
    polling = "HX-Request" in request.headers
    if polling and context["email"] and context["email"]["test"] == testing.WAITING:
        return HttpResponse(status=204)
    # The whole page is loaded again, because more than the test's result may have changed.
    if polling:
        return HttpResponse(headers={"HX-Refresh": "true"})
    return render(request, "accounts/email_and_backups.html", context)


@agency_view(Permission.MANAGE_AGENCY, POST)
def send_test_email(request: HttpRequest, actor: Actor) -> HttpResponse:
    if not settings.SENDS_EMAIL:
        raise Refused("Annie has not been set up to send email.")
    if not ratelimit.consume(request, action="test_email", user=actor.user):
        raise Refused("You have sent several tests just now. Wait five minutes and try again.")
    testing.request_test_email(cast(User, actor.user))
    return redirect_to("accounts:email_and_backups")


def _email(user: User) -> dict[str, Any]:
    test, task = testing.result_of_test(user.pk), sending.mail_task()
    # When an email was last sent is left out, since that would tell of other agencies' work.
    return {
        "problem": sending.current_problem(),
        "stopped": sending.is_stopped(),
        "tried": task.status().fingerprint == task.fingerprint,
        "waiting": notification_emails.count_waiting(),
        "refused": notification_emails.members_with_refused_addresses(),
        "test": test,
        "test_problem": MailProblem(test) if test in MailProblem.values else None,
    }


def _backups() -> dict[str, Any]:
    return {
        "problem": daily.current_problem(),
        "made_at": daily.backup_task().status().succeeded_at,
        "days": settings.BACKUP_DAYS,
        "beside_the_data": settings.BACKUP_DIR.is_relative_to(settings.DATA_DIR),
        "with_passphrase": settings.BACKUP_PASSPHRASE_FILE.resolve().is_relative_to(
            settings.BACKUP_DIR.resolve()
        ),
        # Without a public address, whoever sees this page is sitting at the computer.
        "folder": None if settings.PUBLIC_URL else settings.BACKUP_DIR,
        "passphrase_file": settings.BACKUP_PASSPHRASE_FILE,
    }
