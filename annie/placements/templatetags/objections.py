"""Cases lie below placements, so the case page gets its objections through a tag."""

from typing import Any

from django import template

from annie.cases.models import Case
from annie.placements.objections.selectors import objections_of

register = template.Library()


@register.inclusion_tag("placements/objections/on_case_page.html")
def objections_card(case: Case) -> dict[str, Any]:
    return {"case": case, "objections": objections_of(case)}
