"""Cases lie below referrals, so the case page gets its referral through a tag."""

from typing import Any

from django import template

from annie.cases.models import Case
from annie.referrals.selectors import declines_to_decide, open_questions

register = template.Library()


@register.inclusion_tag("referrals/on_case_page.html")
def referral_of(case: Case) -> dict[str, Any]:
    return {
        "case": case,
        "referral": case.referrals.select_related("affiliate").order_by("pk").last(),
        "placed": case.status in Case.SPENDS_CAPACITY and not case.erased_at,
        "to_decide": declines_to_decide().filter(case=case).exists(),
        "questions": open_questions().filter(case=case).count(),
    }
