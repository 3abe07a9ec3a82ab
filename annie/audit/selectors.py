from django.db import models

from annie.audit.models import Entry, Head
from annie.audit.verification import Checkpoint
from annie.tenancy.scope import current_agency


def entries() -> models.QuerySet[Entry]:
    """Newest first, ready for `sentences.read`."""
    return Entry.objects.select_related("note").order_by("-number")


def entries_about(subject: models.Model) -> models.QuerySet[Entry]:
    return entries().filter(object_type=subject._meta.model_name or "", object_id=subject.pk)


def entries_for_case(case_id: int) -> models.QuerySet[Entry]:
    return entries().filter(mentions__case_id=case_id)


def checkpoint() -> Checkpoint:
    head = Head.objects.get()
    return Checkpoint(current_agency().slug, head.length, head.digest)


def trail_length() -> int:
    """It grows with every change, so a page can ask cheaply whether anything has happened."""
    return Head.objects.values_list("length", flat=True).get()
