"""Keeps referrals true to where cases are. It ends every change that wrote to a case."""

from collections import defaultdict
from datetime import date, timedelta

from django.db.models import Exists, F, OuterRef, Q, Value
from django.db.models.functions import Coalesce
from django.utils import timezone

from annie.audit.services import Trail
from annie.cases.models import Case
from annie.cases.services.common import record_for_cases
from annie.common.batches import batches
from annie.referrals.models import Referral, UnreferredPlacement
from annie.referrals.selectors import standing_referrals, unanswered
from annie.referrals.services.notifying import notify_affiliates
from annie.tenancy.models import Agency

_SAME_AFFILIATE = Q(case__affiliate=F("affiliate"))
_STILL_COMING = _SAME_AFFILIATE & Q(case__status=Case.Status.PLACED, case__erased_at=None)
_ARRIVED_THERE = _SAME_AFFILIATE & Q(case__status__in=Case.HAS_ARRIVED)


def follow_cases(trail: Trail) -> None:
    # The actor's copy of the settings may be older than the lock.
    agency = Agency.objects.get(pk=trail.actor.agency.pk)
    withdrawn, sent = _withdraw(), _send(agency)
    _follow_deadlines(agency)
    # Otherwise the entry of the approval or transfer says all that the agency needs to read.
    if not agency.uses_referrals:
        return
    for action, referrals in (("referrals.withdrawn", withdrawn), ("referrals.sent", sent)):
        by_affiliate = defaultdict(list)
        for each in referrals:
            by_affiliate[each.affiliate_id].append(Case(pk=each.case_id))
        for affiliate_id, cases in by_affiliate.items():
            record_for_cases(trail, action, cases, affiliate=affiliate_id)
    lost = {each.affiliate_id for each in withdrawn if not vars(each)["arrived"]}
    notify_affiliates(trail, lost, "A change to your referrals waits for you.")
    notify_affiliates(trail, {r.affiliate_id for r in sent}, "A referral waits for your answer.")


def due_date(sent_on: date, days: int, assurance_due: date | None) -> date:
    """The assurance deadline can bring it forward, but not to before the referral was sent."""
    return max(sent_on, min(sent_on + timedelta(days), assurance_due or date.max))


def _withdraw() -> list[Referral]:
    UnreferredPlacement.objects.exclude(_STILL_COMING).delete()
    fulfilled = _ARRIVED_THERE & Q(state=Referral.State.ACCEPTED)
    untrue = standing_referrals().exclude(_STILL_COMING | fulfilled)
    arrived = Q(case__status__in=Case.HAS_ARRIVED)
    referrals: list[Referral] = list(untrue.annotate(arrived=arrived).order_by("pk"))
    for ids in batches(each.pk for each in referrals):
        Referral.objects.filter(pk__in=ids).update(state=Referral.State.WITHDRAWN)
    return referrals


def _send(agency: Agency) -> list[Referral]:
    unreferred = Case.objects.filter(
        ~Exists(standing_referrals().filter(case=OuterRef("pk"))),
        ~Exists(UnreferredPlacement.objects.filter(case=OuterRef("pk"))),
        status=Case.Status.PLACED,
        erased_at=None,
    )
    rows = unreferred.order_by("pk").values_list("pk", "affiliate", "assurance_due")
    now = timezone.now()
    today = timezone.localdate(now)
    return Referral.objects.bulk_create(
        Referral(
            case_id=case_id,
            affiliate_id=affiliate_id,
            sent_at=now,
            assurance_due=deadline,
            due_on=due_date(today, agency.referral_days, deadline),
        )
        for case_id, affiliate_id, deadline in rows
    )


def _follow_deadlines(agency: Agency) -> None:
    never = Value(date.max)
    compared = unanswered().annotate(deadline=F("case__assurance_due"))
    compared = compared.alias(was=Coalesce("assurance_due", never))
    changed = list(compared.exclude(was=Coalesce("deadline", never)))
    for each in changed:
        each.assurance_due = vars(each)["deadline"]
        sent_on = timezone.localdate(each.sent_at)
        each.due_on = due_date(sent_on, agency.referral_days, each.assurance_due)
    Referral.objects.bulk_update(changed, ["assurance_due", "due_on"], batch_size=200)
