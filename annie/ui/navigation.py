"""The sections of the top bar."""

from django.urls import reverse
from django.utils.html import format_html_join
from django.utils.safestring import SafeString

from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission

# Each section has a key, which pages give in their `section` block, a label, a route and the
# permission needed to see it.
_SECTIONS = [
    ("home", "Today", "home", Permission.OWN_ACCOUNT),
    ("families", "Families", "referrals:families", Permission.ASK_AGENCY),
    ("tasks", "Tasks", "referrals:tasks", Permission.ASK_AGENCY),
    ("calendar", "Calendar", "referrals:calendar", Permission.ASK_AGENCY),
    ("own_affiliate", "Affiliate", "referrals:own_affiliates", Permission.ASK_AGENCY),
    ("rounds", "Rounds", "placements:list", Permission.VIEW_ROUNDS),
    ("cases", "Cases", "cases:list", Permission.VIEW_CASES),
    ("referrals", "Referrals", "referrals:list", Permission.VIEW_CASES),
    ("affiliates", "Affiliates", "cases:capacity", Permission.VIEW_AFFILIATES),
    ("imports", "Imports", "imports:list", Permission.IMPORT_FILES),
    ("scorers", "Scorers", "scoring:list", Permission.VIEW_SCORERS),
    ("reports", "Reports", "reports:year", Permission.VIEW_REPORTS),
    ("trail", "Trail", "reports:trail", Permission.VIEW_TRAIL),
    ("settings", "Settings", "accounts:settings", Permission.MANAGE_AGENCY),
]


def navigation(content: str, actor: Actor) -> SafeString:
    """Render the links that the actor may follow. `content` is the current section's key."""
    links = (
        (
            reverse(route, args=[actor.agency.slug]),
            "page" if key == content.strip() else "false",
            label,
        )
        for key, label, route, permission in _SECTIONS
        if actor.can(permission) and (key != "referrals" or actor.agency.uses_referrals)
    )
    return format_html_join("", '<a href="{}" aria-current="{}">{}</a>', links)
