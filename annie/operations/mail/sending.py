"""Every email goes through here, so that every failure is remembered and slows the next try."""

import logging
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from datetime import timedelta

from django.conf import settings
from django.core.mail import send_mail
from django.db import connection

from annie.jobs import broker
from annie.operations.mail.problems import MailProblem, problem_of
from annie.operations.task_status import RecurringTask

logger = logging.getLogger(__name__)

PAGE_WAIT_SECONDS = 4
_LONGEST_PAUSE_MINUTES = 30
_mail_thread = ThreadPoolExecutor(max_workers=1, thread_name_prefix="mail")


def mail_task() -> RecurringTask:
    names = "BACKEND HOST PORT HOST_USER HOST_PASSWORD USE_TLS USE_SSL"
    values = [getattr(settings, f"EMAIL_{name}") for name in names.split()]
    return RecurringTask("email", values, settings.ANYMAIL, settings.DEFAULT_FROM_EMAIL)


def current_problem() -> MailProblem | None:
    problem = mail_task().status().problem
    return MailProblem(problem) if problem else None


def is_stopped() -> bool:
    """After a refused login only a test may try again, until the settings change."""
    return current_problem() == MailProblem.LOGIN


def is_paused() -> bool:
    return is_stopped() or mail_task().is_backing_off()


def send(address: str, subject: str, body: str) -> MailProblem | None:
    """Send one email and wait for the answer. Call this only through `on_mail_thread`."""
    return _record(_deliver(address, subject, body))


def on_mail_thread(work: Callable[[], object]) -> None:
    """In a worker, return at once, so that a mail server never occupies a thread for jobs."""
    if broker.app.current_worker_task is None:
        work()
    else:
        _mail_thread.submit(_run_and_close, work)


def send_from_page(address: str, subject: str, body: str) -> bool:
    """Return whether the email was accepted within the few seconds that a page may wait."""
    if not settings.SENDS_EMAIL or is_paused():
        return False
    answer: Future[MailProblem | None] = Future()
    threading.Thread(
        target=lambda: answer.set_result(_deliver(address, subject, body)), daemon=True
    ).start()
    try:
        return _record(answer.result(PAGE_WAIT_SECONDS)) is None
    except TimeoutError:
        _mail_thread.submit(_run_and_close, lambda: _record(answer.result()))
        return False


def _deliver(address: str, subject: str, body: str) -> MailProblem | None:
    try:
        send_mail(" ".join(subject.split()), body, None, [address])
    except Exception as error:  # Each way of sending has errors of its own.
        problem = problem_of(error)
        code = getattr(error, "smtp_code", None) or getattr(error, "status_code", None)
        cause = f"{type(error).__name__} {code or ''}".strip()
        logger.warning("An email was not sent (%s). %s", cause, problem.label)
        return problem
    return None


def _record(problem: MailProblem | None) -> MailProblem | None:
    task = mail_task()
    if problem is None:
        task.record_success()
    # One bad address says nothing of anyone else's email.
    elif problem != MailProblem.RECIPIENT:
        minutes = min(2 ** task.status().failures, _LONGEST_PAUSE_MINUTES)
        # A test that fails in another way does not show that the login now works.
        kept = MailProblem.LOGIN if is_stopped() else problem
        task.record_failure(kept, retry_after=timedelta(minutes=minutes))
    return problem


def _run_and_close(work: Callable[[], object]) -> None:
    try:
        work()
    except Exception:
        logger.exception("Sending email failed.")
    finally:
        connection.close()
