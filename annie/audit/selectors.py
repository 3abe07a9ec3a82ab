from django.db import models

from annie.audit.models import Entry, Head
from annie.audit.verification import Checkpoint
from annie.tenancy.scope import current_agency

# These are frequent, and change nothing that a board shows. Any other makes open boards read again.
CHANGE_NO_BOARD = (
    *("case.viewed", "cases.browsed", "account.signed_in", "account.signed_out"),
    *("referral.accepted", "task.marked", "question.asked", "question.answered"),
)


def entries() -> models.QuerySet[Entry]:
    """Return the agency's entries, newest first, ready for `descriptions.describe_entries`."""
    return Entry.objects.select_related("note").order_by("-number")


def entries_about(subject: models.Model) -> models.QuerySet[Entry]:
    return entries().filter(object_type=subject._meta.model_name or "", object_id=subject.pk)


def entries_for_case(case_id: int) -> models.QuerySet[Entry]:
    return entries().filter(mentions__case_id=case_id)


def checkpoint() -> Checkpoint:
    head = Head.objects.get()
    return Checkpoint(current_agency().slug, head.length, head.digest)


def board_changes() -> models.QuerySet[Entry]:
    """The entries that can change a board, newest first."""
    return Entry.objects.exclude(action__in=CHANGE_NO_BOARD).order_by("-number")


def last_change_number(if_made_by: str = "") -> int:
    """Given a request's id, it is 0 unless that request made the last of `board_changes`."""
    number, request_id = board_changes().values_list("number", "request_id").first() or (0, "")
    return number if if_made_by in ("", request_id) else 0


def trail_length() -> int:
    return Head.objects.values_list("length", flat=True).get()
