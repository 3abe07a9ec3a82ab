from datetime import timedelta

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone

from annie.accounts.selectors import members_who_can
from annie.audit.selectors import board_changes
from annie.cases.models import Case
from annie.common.queries import get_or_not_found
from annie.placements.models import Override, Round, Seat
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission

# Another round's acts change only the room that is left, which every drag and act reads afresh.
# Showing each of them at once was a fifth of the work in the load benchmark.
_OTHER_ROUNDS_WAIT = timedelta(seconds=15)


def find_round(pk: int) -> Round:
    return get_or_not_found(Round.objects, pk=pk)


def changed_since(number: int, *, round_id: int) -> bool:
    """Whether a board that was read at this entry of the trail should be read again."""
    elsewhere = Q(object_type="round") & ~Q(object_id=round_id)
    can_wait = elsewhere & Q(at__gt=timezone.now() - _OTHER_ROUNDS_WAIT)
    return board_changes().filter(~can_wait, number__gt=number).exists()


def waiting_cases() -> QuerySet[Case]:
    """Cases that need a place and are in no round, those that a round left unplaced included."""
    seated = Seat.objects.filter(case=OuterRef("pk"), undecided=True)
    return Case.objects.filter(~Exists(seated), status=Case.Status.RECEIVED)


def standing_overrides(round_: Round) -> QuerySet[Override]:
    overrides = Override.objects.filter(round=round_, standing=True)
    related = ("author", "explained_by", "case", "affiliate", "recommended")
    return overrides.select_related(*related).order_by("at", "pk")


def own_overrides(actor: Actor, round_: Round) -> list[Override]:
    """The standing overrides that this person made, whoever explained them."""
    user = actor.user
    return [row for row in standing_overrides(round_) if user and user.pk in row.author_ids]


def works_alone(actor: Actor) -> bool:
    """Whether they may approve their own work, and nobody else in the agency works on rounds."""
    allowed = actor.agency.allow_self_approval
    return allowed and members_who_can(Permission.WORK_BOARD) == [actor.user]
