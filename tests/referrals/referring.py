"""Short ways to staff an affiliate and to answer for it."""

from annie.referrals.models import Referral
from annie.referrals.selectors import standing_referrals
from annie.referrals.services.answering import accept_referral, decline_referral
from tests.factories import make_member


def staff_of(team, *affiliates, name="staff"):
    return make_member(team.agency, name, ["affiliate"], affiliate_ids=[a.pk for a in affiliates])


def referral_of(case):
    return standing_referrals().get(case=case)


def history(case):
    """The affiliate's name and the state of each of its referrals, oldest first."""
    referrals = Referral.objects.filter(case=case).order_by("pk")
    return list(referrals.values_list("affiliate__name", "state"))


def accept(actor, case):
    accept_referral(actor=actor, referral=referral_of(case))


def decline(actor, case, reason="housing", note=""):
    referral = referral_of(case)
    decline_referral(actor=actor, referral=referral, reason=reason, note=note)
    return referral
