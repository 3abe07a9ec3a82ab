"""Keeps tasks true to where cases are, and gives an agency its first checklist."""

from datetime import timedelta

from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.utils import timezone

from annie.accounts.selectors import members_who_can
from annie.audit.services import Trail
from annie.cases.models import Case
from annie.referrals.checklist_models import ChecklistItem, Task
from annie.referrals.checklists import checklist
from annie.referrals.models import UnreferredPlacement
from annie.tenancy.roles import Permission

TYPICAL = (
    ("Get a home ready", -2),
    ("Meet the family at the airport", 0),
    ("Visit the family at home", 1),
    ("Apply for benefits", 7),
    ("Enrol the children in school", 30),
    ("Arrange health screening", 30),
    ("Make a second home visit", 30),
)


def follow_members(trail: Trail) -> None:
    """The first member of an affiliate's staff finds the typical list waiting."""
    if not ChecklistItem.objects.exists() and members_who_can(Permission.ASK_AGENCY):
        add_typical_items(trail)


def add_typical_items(trail: Trail) -> None:
    items = (ChecklistItem(title=title, days=days) for title, days in TYPICAL)
    for item in ChecklistItem.objects.bulk_create(items):
        extend_checklists(item)
    trail.record("checklist.started", trail.actor.agency)
    follow_cases_with_tasks(trail)


def follow_cases_with_tasks(trail: Trail) -> None:
    """The entry of the approval, transfer or cancellation explains this, so it adds none."""
    if not ChecklistItem.objects.exists():
        return
    Task.objects.exclude(case__erased_at=None).delete()
    still_there = Q(case__affiliate=F("affiliate"), case__status__in=Case.SPENDS_CAPACITY)
    left = Task.objects.filter(ended=False).exclude(still_there)
    moved = set(left.values_list("case", flat=True))
    left.filter(state=Task.State.OPEN).delete()
    left.update(ended=True)

    earlier = UnreferredPlacement.objects.filter(
        case=OuterRef("pk"), affiliate=OuterRef("affiliate")
    )
    coming = Case.objects.filter(
        ~Exists(earlier), ~_has_tasks(), status=Case.Status.PLACED, erased_at=None
    )
    today, items = timezone.localdate(), list(checklist())
    Task.objects.bulk_create(
        Task(case_id=pk, affiliate_id=affiliate_id, item=item)
        for pk, affiliate_id, travel_on in coming.values_list("pk", "affiliate", "travel_on")
        # A family that travelled before it had a checklist was looked after without one.
        if travel_on is None or travel_on >= today or pk in moved
        for item in items
    )


def extend_checklists(item: ChecklistItem) -> None:
    """Give a new item to the families that have tasks, unless it would be overdue at once."""
    earliest = timezone.localdate() - timedelta(days=item.days)
    in_time: QuerySet[Case] = Case.objects.filter(
        _has_tasks(),
        Q(arrived_on__gte=earliest)
        | Q(arrived_on=None) & (Q(travel_on=None) | Q(travel_on__gte=earliest)),
    ).exclude(status=Case.Status.CLOSED)
    Task.objects.bulk_create(
        Task(case_id=pk, affiliate_id=affiliate_id, item=item)
        for pk, affiliate_id in in_time.values_list("pk", "affiliate")
    )


def _has_tasks() -> Exists:
    return Exists(Task.objects.filter(case=OuterRef("pk"), ended=False))
