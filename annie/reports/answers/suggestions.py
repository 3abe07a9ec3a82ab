"""What to correct at an affiliate that keeps declining for the same reason."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta
from math import comb

from django.utils import timezone

from annie.affiliates.models import Affiliate
from annie.cases.models import Case
from annie.cases.needs import Support, unmet_supports
from annie.referrals.models import Referral
from annie.tenancy.scope import current_agency
from annie.vocabulary.languages import shares_language

Reason = Referral.Reason
RECENT_DAYS = 180
LEAST_FAMILIES = 3
_MOST_CHANCE = 0.05
_SUPPORT_OF: dict[str, Support] = {
    Reason.LANGUAGE: Support.LANGUAGE,
    Reason.MEDICAL: Support.MEDICAL,
    Reason.HOUSING: Support.LARGE_FAMILY,
}
_ADVICE: dict[str, str] = {
    Reason.LANGUAGE: "Check which languages it supports.",
    Reason.MEDICAL: "Check which medical needs it supports.",
    Reason.HOUSING: "Check its capacity, and whether it supports large families.",
    Reason.STAFFING: "Ask whether it needs a pause or a lower capacity.",
}


@dataclass(frozen=True)
class Suggestion:
    affiliate: Affiliate
    reason: str
    families: int  # It declined so many for this reason,
    declined: int  # out of so many in all.
    in_common: str  # This is empty unless a shared need is plain.
    sharing: int

    @property
    def concerns_supports(self) -> bool:
        return self.reason in _SUPPORT_OF

    @property
    def finding(self) -> str:
        label = Reason(self.reason).label
        return f"It gave the reason “{label}” in {self.families} of {self.declined} declines."

    @property
    def advice(self) -> str:
        if not self.in_common:
            return _ADVICE[self.reason]
        verb = {"language": "speak ", "medical": "have the medical need "}.get(self.reason, "are ")
        return f"{self.sharing} of them {verb}{self.in_common}, which it is recorded as supporting."


def suggestions() -> list[Suggestion]:
    """These tell of families' needs, so show them only to those who may see reasons."""
    since = timezone.now() - timedelta(days=RECENT_DAYS)
    recent = Referral.objects.filter(
        answered_at__gte=since, affiliate__status=Affiliate.Status.ACTIVE, case__erased_at=None
    )
    declines = recent.filter(state=Referral.State.DECLINED).exclude(reason="")
    # Cross-referenced cases, and a case that was declined twice, count as one family.
    declined: dict[Affiliate, dict[object, Referral]] = defaultdict(dict)
    for each in declines.select_related("affiliate", "case").order_by("affiliate__name", "pk"):
        declined[each.affiliate][each.case.group or ("case", each.case_id)] = each
    accepted = defaultdict(list)
    for each in recent.filter(state=Referral.State.ACCEPTED, affiliate__in=declined).select_related(
        "case"
    ):
        accepted[each.affiliate_id].append(each.case)
    found = (
        _suggestion(affiliate, reason, list(families.values()), accepted[affiliate.pk])
        for affiliate, families in declined.items()
        for reason in _ADVICE
    )
    return [each for each in found if each]


def stands_out(times: int, declines: int) -> bool:
    """Whether reasons that were picked at random would seldom repeat any one of them so often."""
    n, reasons = declines, len(Reason)
    ways = sum(comb(n, k) * (reasons - 1) ** (n - k) for k in range(times, n + 1))
    return times >= LEAST_FAMILIES and bool(reasons * ways / reasons**n <= _MOST_CHANCE)


def _suggestion(
    affiliate: Affiliate, reason: str, declines: Sequence[Referral], accepted: Sequence[Case]
) -> Suggestion | None:
    cases = [each.case for each in declines if each.reason == reason]
    # A family whose need the affiliate no longer claims to support leaves nothing to correct.
    open_cases = [case for case in cases if not _ruled_out(case, affiliate, reason)]
    if len(open_cases) < LEAST_FAMILIES:
        return None
    need, sharing = _shared_need(reason, open_cases, accepted)
    offered = affiliate.languages
    if (
        need
        and reason == Reason.LANGUAGE
        and offered is not None
        and not shares_language([need], offered)
    ):
        return None  # That is corrected already, though these families speak another language too.
    if not (stands_out(len(cases), len(declines)) or (need and 2 * sharing > len(declines))):
        return None
    return Suggestion(affiliate, reason, len(cases), len(declines), need, sharing)


def _ruled_out(case: Case, affiliate: Affiliate, reason: str) -> bool:
    unmet = unmet_supports(case, affiliate, current_agency(), None)
    return any(each.support == _SUPPORT_OF.get(reason) for each in unmet)


def _shared_need(
    reason: str, declined: Sequence[Case], accepted: Sequence[Case]
) -> tuple[str, int]:
    """Find a need that most of these families have, and that the affiliate seldom accepts."""
    had = Counter(need for case in declined for need in sorted(_needs(case, reason)))
    taken = Counter(need for case in accepted for need in _needs(case, reason))
    for need, count in had.most_common():
        if count >= LEAST_FAMILIES and 2 * count > len(declined) and taken[need] < count:
            return need, count
    return "", 0


def _needs(case: Case, reason: str) -> set[str]:
    agency = current_agency()
    if reason == Reason.LANGUAGE:
        return set(case.spoken_languages) - set(agency.host_languages)
    if reason == Reason.MEDICAL:
        return set(case.medical_needs)
    large = reason == Reason.HOUSING and case.size >= agency.large_family_size
    return {"large families"} if large else set()
