"""Gives balances to the affiliates' templates, since that app may not import from cases."""

from collections.abc import Sequence
from dataclasses import replace

from django import template

from annie.affiliates.models import CapacityApproval
from annie.affiliates.selectors import counted_services
from annie.cases.ledger import Balance, ledger

register = template.Library()


@register.simple_tag
def if_approved(requests: Sequence[CapacityApproval]) -> dict[int, Balance]:
    """By each request's id, the balance that its figure would leave, without rounds' holds."""
    affiliates, services = list({each.affiliate for each in requests}), counted_services()
    years = {each.fiscal_year for each in requests}
    ledgers = {year: ledger(year, affiliates, services) for year in years}
    return {
        each.pk: replace(balance, approved=each.amount, held=0)
        for each in requests
        if (balance := ledgers[each.fiscal_year][each.affiliate_id].get(each.service_key))
    }
