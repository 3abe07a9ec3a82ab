"""Telling each side that something waits. The text may be emailed, so it names no family."""

from collections.abc import Collection

from annie.accounts.selectors import affiliate_staff, members_who_can
from annie.accounts.services.notifications import notify
from annie.audit.services import Trail
from annie.tenancy.affiliate_scope import whole_agency
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission


def notify_affiliates(trail: Trail, affiliate_ids: Collection[int], text: str) -> None:
    if affiliate_ids:
        with whole_agency():
            notify(trail, affiliate_staff(affiliate_ids), text, agency_url("referrals:families"))


def notify_officers(trail: Trail, text: str) -> None:
    with whole_agency():
        notify(trail, members_who_can(Permission.EDIT_CASES), text, agency_url("referrals:list"))
