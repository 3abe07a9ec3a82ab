from datetime import date, datetime, time

from django.db.models import Q, QuerySet
from django.utils import timezone

from annie.audit.models import Entry, Mention, Note
from annie.cases.models import Case, Member
from annie.common.batches import batches
from annie.placements.models import Round
from annie.privacy.case_numbers import Numbers
from annie.privacy.models import Archive, Retention
from annie.privacy.person_names import PersonNames
from annie.tenancy.models import Membership, User

MEMBER_REMOVED = "member.removed"


def retention_years() -> int | None:
    return Retention.objects.values_list("years", flat=True).first()


def last_day_due(years: int) -> date:
    today = timezone.localdate()
    day = 28 if (today.month, today.day) == (2, 29) else today.day
    return date(today.year - years, today.month, day)


def cases_due(years: int) -> QuerySet[Case]:
    """Return the cases that arrived or were last cancelled at least that many years ago."""
    last = last_day_due(years)
    moment = timezone.make_aware(datetime.combine(last, time.max))
    since = Mention.objects.filter(entry__action="cases.cancelled", entry__at__gt=moment)
    arrived = Q(status__in=Case.HAS_ARRIVED, arrived_on__lte=last)
    cancelled = Q(~Q(pk__in=since.values("case_id")), status=Case.Status.CANCELLED)
    return Case.objects.filter(arrived | cancelled, erased_at=None).order_by("pk")


def ready_archives() -> QuerySet[Archive]:
    return Archive.objects.filter(expires_at__gt=timezone.now()).defer("data").order_by("-pk")


def former_members() -> QuerySet[User]:
    """Those who have left this agency, and whose names are still known."""
    left = Entry.objects.filter(action=MEMBER_REMOVED).values("object_id")
    users = User.objects.filter(pk__in=left, is_active=True)
    return users.exclude(pk__in=Membership.objects.values("user")).order_by("name", "pk")


def rounds_that_held(case_ids: list[int]) -> QuerySet[Round]:
    """Find the rounds from the trail, since a case that is taken out leaves no seat behind."""
    mentions = Mention.objects.filter(case_id__in=case_ids, entry__object_type="round")
    return Round.objects.filter(pk__in=mentions.values("entry__object_id"))


def names_in(cases: list[Case], member: Member | None = None) -> PersonNames:
    """Return the names of these cases' members, or of just one of them."""
    members = Member.objects.filter(case__in=cases)
    return PersonNames(members.filter(pk=member.pk) if member else members)


def notes_about(cases: list[Case], names: PersonNames) -> list[Note]:
    """Return the notes on the cases' timelines or rounds, and any with a number or a name."""
    case_ids, numbers = [case.pk for case in cases], Numbers(case.number for case in cases)
    on_timelines = Note.objects.filter(entry__mentions__case_id__in=case_ids)
    on_rounds = Note.objects.filter(
        entry__object_type="round",
        entry__object_id__in=rounds_that_held(case_ids),
        entry__cases_digest="",
    )
    ids = {*on_timelines.values_list("pk", flat=True), *on_rounds.values_list("pk", flat=True)}
    ids.update(
        pk
        for pk, text in Note.objects.values_list("pk", "text").iterator()
        if numbers.named_in(text) or names.named_in(text)
    )
    notes = Note.objects.select_related("entry").order_by("pk")
    return [note for batch in batches(ids) for note in notes.filter(pk__in=batch)]
