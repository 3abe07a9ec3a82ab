"""Tags that stamp forms and restore unsent ones. They are built in, so no form is missed."""

from typing import Any
from urllib.parse import urlencode

from django import template
from django.template.defaulttags import CsrfTokenNode
from django.utils.html import format_html

from annie.accounts.unsent import stamps, store

register = template.Library()


@register.simple_tag(takes_context=True)
def csrf_token(context: template.Context, **query: Any) -> str:
    """Render Django's own CSRF field, followed by the form's signed stamp.

    A page that is reached by a POST passes, as `query`, the parameters that would open it again.
    """
    token, request = CsrfTokenNode().render(context), context.get("request")
    if request is None or not request.user.is_authenticated:
        return token
    given = {name: value for name, value in query.items() if value is not None}
    stamp = stamps.stamp_for(request, urlencode(given))
    return format_html('{}<input type="hidden" name="{}" value="{}">', token, stamps.FIELD, stamp)


@register.inclusion_tag("accounts/unsent.html", takes_context=True)
def unsent_forms(context: template.Context) -> dict[str, Any]:
    """Show the user's unsent forms, but only on pages of an agency that they still belong to."""
    actor = context.get("actor")
    if actor is None:
        return {}
    form, others = store.pop_resumed(context["request"], actor.agency.slug)
    return {"unsent": form, "others": others}
