"""Which tables an agency's archive holds. A test fails for a model that is in neither list."""

from collections.abc import Iterator
from typing import Any

from django.apps import apps
from django.db.models import QuerySet

from annie.audit.models import Entry
from annie.cases.models import Member
from annie.cases.names import HAS_NAME
from annie.records.names import NAME_KEYS
from annie.tenancy.models import Agency, Membership, User
from annie.tenancy.scope import current_agency

# Each table has the columns that are left out of it.
EXPORTED: dict[str, tuple[str, ...]] = {
    "accounts.invitation": ("digest",),
    "accounts.notification": (),
    "affiliates.affiliate": (),
    "affiliates.capacityapproval": (),
    "affiliates.service": (),
    "affiliates.supportdefinition": (),
    "api.token": ("digest",),
    "audit.check": (),
    "audit.entry": (),
    "audit.mention": (),
    "audit.note": (),
    "cases.case": ("erased_number",),
    "cases.crossreference": (),
    "cases.exclusion": (),
    "cases.member": ("search_words",),
    "cases.outcomekind": (),
    "cases.wish": (),
    "fields.fielddefinition": (),
    "jobs.job": (),
    "placements.forecast": (),
    "placements.objection": (),
    "placements.override": (),
    "placements.round": (),
    "placements.run": (),
    "placements.seat": (),
    "privacy.retention": (),
    "referrals.checklistitem": (),
    "referrals.proposal": (),
    "referrals.question": (),
    "referrals.referral": (),
    "referrals.task": (),
    "referrals.unreferredplacement": (),
    "reports.backtest": (),
    "scoring.scorerversion": (),
    "scoring.series": (),
    "tenancy.membership": (),
    "transfers.import": (),
    "transfers.rememberedmapping": (),
    "transfers.rememberedword": (),
}
LEFT_OUT = {
    "audit.head": "Its seal would help to cut the trail short unseen. The checkpoint stands in.",
    "placements.act": "The boards' undo lists, which repeat the trail.",
    "privacy.archive": "Earlier archives.",
    "reports.backtestpart": "A running backtest's working copies, which go when it ends.",
    "transfers.content": "Files that are being imported, which the agency already has.",
    "transfers.upload": "What was found in those files.",
}


def tables() -> Iterator[tuple[str, QuerySet[Any, Any]]]:
    yield "tenancy.agency", Agency.objects.filter(pk=current_agency().pk).values()
    known = User.objects.filter(pk__in=Membership.objects.values("user")) | User.objects.filter(
        pk__in=Entry.objects.filter(object_type="user").values("object_id")
    )
    yield "tenancy.user", known.order_by("pk").values("id", "name", "email")
    for label, hidden in EXPORTED.items():
        model: Any = apps.get_model(label)
        if model is Member and not Member.objects.filter(HAS_NAME).exists():
            hidden = (*hidden, *NAME_KEYS)
        columns = [each.attname for each in model._meta.concrete_fields if each.name not in hidden]
        yield label, model.objects.order_by("pk").values(*columns)
