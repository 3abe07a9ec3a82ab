"""An administrator's test email. A worker sends it, as it sends notifications."""

import logging

from django.core.cache import cache

from annie.common.errors import Refused
from annie.jobs import broker
from annie.operations.mail import sending
from annie.tenancy.models import User

logger = logging.getLogger(__name__)

WAITING, SENT = "waiting", "sent"
_KEPT_SECONDS = 300


def request_test_email(user: User) -> None:
    cache.set(_key(user.pk), WAITING, _KEPT_SECONDS)
    try:
        broker.app.send_task("operations.send_test_email", args=[user.pk])
    except Exception:
        cache.delete(_key(user.pk))
        logger.exception("A test email did not reach the broker.")
        raise Refused("Annie cannot reach its workers just now. Try again later.") from None


def send_test_email(user_id: int) -> None:
    if result_of_test(user_id) == WAITING:
        body = "You asked Annie for a test email. It has arrived, so email works.\n"
        problem = sending.send(User.objects.get(pk=user_id).email, "A test from Annie", body)
        cache.set(_key(user_id), problem.value if problem else SENT, _KEPT_SECONDS)


def result_of_test(user_id: int) -> str | None:
    """`WAITING`, `SENT` or a `MailProblem`'s value, if the user has lately asked for a test."""
    result: str | None = cache.get(_key(user_id))
    return result


def _key(user_id: int) -> str:
    return f"test-email:{user_id}"
