from django.db.models import Exists, OuterRef, QuerySet
from django.shortcuts import get_object_or_404

from annie.cases.models import Case
from annie.placements.models import Override, Round, Seat


def access_round(pk: int) -> Round:
    return get_object_or_404(Round, pk=pk)


def waiting_cases() -> QuerySet[Case]:
    """Cases that need a place and are in no round, those that a round left unplaced included."""
    seated = Seat.objects.filter(case=OuterRef("pk"), undecided=True)
    return Case.objects.filter(~Exists(seated), status=Case.Status.RECEIVED)


def standing_overrides(round_: Round) -> QuerySet[Override]:
    overrides = Override.objects.filter(round=round_, standing=True)
    return overrides.select_related("author", "case", "affiliate", "recommended").order_by(
        "at", "pk"
    )
