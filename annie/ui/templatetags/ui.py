"""Tags and filters that every template has without loading them."""

from collections.abc import Mapping
from typing import Any

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe

from annie.tenancy import pages
from annie.tenancy.actor import Actor
from annie.ui.bidi import isolated
from annie.ui.icons import icon
from annie.ui.navigation import sections_for

register = template.Library()
register.simple_tag(pages.agency_url, name="agency_url")
register.simple_tag(icon, name="icon")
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


@register.filter
def percent(share: float | None, places: int = 0) -> str:
    return "–" if share is None else f"{share:.{places}%}"


@register.filter
def score(value: float | None) -> str:
    return "–" if value is None else f"{value:,.2f}"


@register.filter
def signed(value: float | None, places: int = 2) -> str:
    if value is None:
        return "–"
    rounded = round(value, places)
    return f"{'+' if rounded > 0 else '−' if rounded < 0 else '±'}{abs(rounded):,.{places}f}"


@register.filter
def counted(count: int, nouns: str) -> str:
    """`{{ 3|counted:"person,people" }}`; a regular plural needs only the singular."""
    singular, _, plural = nouns.partition(",")
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"
