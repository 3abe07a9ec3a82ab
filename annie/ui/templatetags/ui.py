"""Tags and filters that every template has without loading them."""

from collections.abc import Mapping
from typing import Any

from django import template

from annie.common.formatting import counted, percent, score, signed
from annie.tenancy.links import agency_url
from annie.ui.bidi import isolated
from annie.ui.icons import icon
from annie.ui.manual.links import manual_url
from annie.ui.navigation import navigation

register = template.Library()
register.simple_tag(agency_url)
register.simple_tag(icon)
register.simple_tag(manual_url)
register.simple_block_tag(navigation)
for formatter in (counted, percent, score, signed):
    register.filter(formatter)
register.filter("isolated", isolated)


@register.filter
def get(mapping: Mapping[Any, Any], key: Any) -> Any:
    return mapping.get(key)
