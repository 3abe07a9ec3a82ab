from django.db.models import QuerySet

from annie.cases.models import Case
from annie.placements.objections.models import Objection


def objections_of(case: Case) -> QuerySet[Objection]:
    return case.objections.select_related("affiliate").order_by("pk")


def unanswered_objections() -> QuerySet[Objection]:
    return Objection.objects.filter(answered_at=None).order_by("pk")
