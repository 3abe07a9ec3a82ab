"""For the affiliates' pages, whose own code knows nothing of cases."""

from collections.abc import Sequence
from dataclasses import replace

from django import template

from annie.affiliates.models import CapacityApproval
from annie.affiliates.selectors import counted_services
from annie.cases.ledger import Balance, spent_balances

register = template.Library()


@register.simple_tag
def if_approved(requests: Sequence[CapacityApproval]) -> dict[int, Balance]:
    """By each request's id, the balance that its figure would leave."""
    affiliates, services = list({each.affiliate for each in requests}), counted_services()
    years = {each.fiscal_year for each in requests}
    rooms = {year: spent_balances(year, affiliates, services) for year in years}
    return {
        each.pk: replace(balance, approved=each.amount)
        for each in requests
        if (balance := rooms[each.fiscal_year][each.affiliate_id].get(each.service_key))
    }
