"""Tags and filters that every template has without loading them."""

from collections.abc import Mapping
from typing import Any

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe

from annie.common.formatting import counted, percent, score, signed
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.ui.bidi import isolated
from annie.ui.icons import icon
from annie.ui.navigation import sections_for

register = template.Library()
register.simple_tag(agency_url)
register.simple_tag(icon)
for formatter in (counted, percent, score, signed):
    register.filter(formatter)
register.filter("isolated", isolated)


@register.simple_block_tag
def navigation(content: str, actor: Actor) -> SafeString:
    """The top bar's links. `content` is the key of the section that the page belongs to."""
    links = [
        format_html(
            '<a href="{}" aria-current="{}">{}</a>',
            section.url,
            "page" if section.key == content.strip() else "false",
            section.label,
        )
        for section in sections_for(actor)
    ]
    return mark_safe("".join(links))


@register.filter
def get(mapping: Mapping[Any, Any], key: Any) -> Any:
    return mapping.get(key)
