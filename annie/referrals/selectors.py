"""Queries on referrals. For an affiliate's staff, the affiliate scope narrows each to their own."""

from django.db.models import Exists, F, OuterRef, Prefetch, Q, QuerySet
from django.utils import timezone

from annie.cases.models import Case, Exclusion
from annie.common.queries import get_or_not_found
from annie.referrals.models import Question, Referral
from annie.tenancy.models import Membership


def families() -> QuerySet[Case]:
    """The cases that are placed at an affiliate, or have arrived there."""
    placed = Case.objects.filter(status__in=Case.SPENDS_CAPACITY, erased_at=None)
    return placed.select_related("affiliate")


def find_family(pk: int) -> Case:
    return get_or_not_found(families(), pk=pk)


def standing_referrals() -> QuerySet[Referral]:
    """Those that are sent or accepted. A case has one at most."""
    return Referral.objects.filter(state__in=Referral.STANDING)


def with_referrals(cases: QuerySet[Case]) -> QuerySet[Case]:
    """Give each case `standing`, a list that holds its standing referral if it has one."""
    return cases.prefetch_related(Prefetch("referrals", standing_referrals(), to_attr="standing"))


def unanswered() -> QuerySet[Referral]:
    return Referral.objects.filter(state=Referral.State.SENT).order_by("due_on", "pk")


def overdue() -> QuerySet[Referral]:
    """Late answers that are worth chasing: the affiliate has staff, or has answered before."""
    answering = Referral.objects.exclude(answered_at=None).values("affiliate")
    staffed = {
        pk for ids in Membership.objects.values_list("affiliate_ids", flat=True) for pk in ids
    }
    expected = Q(affiliate__in=answering) | Q(affiliate__in=staffed)
    return unanswered().filter(expected, due_on__lt=timezone.localdate())


def open_questions() -> QuerySet[Question]:
    """Unanswered questions about families that are still with the affiliate that asked."""
    still_there = Q(case__status__in=Case.SPENDS_CAPACITY, affiliate=F("case__affiliate"))
    return Question.objects.filter(still_there, answered_at=None).order_by("pk")


def declines_to_decide() -> QuerySet[Referral]:
    """Declines that no round can mend, since the case is both kept from there and bound to it.

    It is bound by its own tie, or by a cross-referenced case that is tied or settled there.
    """
    here = {"case": OuterRef("case"), "affiliate": OuterRef("affiliate")}
    kept_away = Exclusion.objects.filter(**here).exclude(cause=Exclusion.Cause.UNSUPPORTED)
    binding = Case.objects.filter(
        Q(pk=OuterRef("case")) | Q(group=OuterRef("case__group")),
        Q(status=Case.Status.RECEIVED, tied_to=OuterRef("affiliate"))
        | Q(status__in=Case.SPENDS_CAPACITY, affiliate=OuterRef("affiliate")),
    )
    later = Referral.objects.filter(case=OuterRef("case"), pk__gt=OuterRef("pk"))
    declined = Referral.objects.filter(
        state=Referral.State.DECLINED, case__status=Case.Status.RECEIVED
    )
    return declined.filter(Exists(kept_away), Exists(binding), ~Exists(later)).order_by("pk")
