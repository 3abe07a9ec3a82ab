from django import template

from annie.affiliates.models import Affiliate, SupportDefinition
from annie.affiliates.selectors import own_supports
from annie.fields.selectors import own_fields
from annie.records.own_fields import Holder

register = template.Library()


@register.simple_tag
def has_supports_tab() -> bool:
    """An agency with no field to make a support from is not shown the tab."""
    return bool(own_fields(Holder.CASE, Holder.MEMBER)) or SupportDefinition.objects.exists()


@register.inclusion_tag("affiliates/offer_facts.html")
def offer_facts(affiliate: Affiliate) -> dict[str, list[tuple[str, str]]]:
    return {"offers": [(each.name, each.offer_at(affiliate.own_values)) for each in own_supports()]}
