"""Defining the agency's own supports, and recording what affiliates offer of them."""

from collections.abc import Mapping, Sequence
from typing import Any

from annie.affiliates.models import Affiliate, SupportDefinition
from annie.affiliates.services.affiliates import save_affiliate
from annie.affiliates.services.criteria import checked_field, checked_values
from annie.affiliates.services.saving import require_valid, save_changes
from annie.audit.services import change
from annie.common.errors import Refused, Stale
from annie.common.limits import max_length
from annie.fields.models import FieldDefinition
from annie.fields.services import add_field, change_field
from annie.records.criteria import YES, MatchField
from annie.records.field_types import SEPARATOR, is_plain_text
from annie.records.own_fields import Choice, FieldType, Holder, folded
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission


def add_support(
    *,
    actor: Actor,
    name: str,
    field: str,
    values: Sequence[str] = (),
    offered_in: FieldDefinition | None = None,
) -> SupportDefinition:
    """Without `offered_in`, a field is added to affiliates to record what each offers."""
    with change(actor, Permission.EDIT_AFFILIATES, offered_in) as trail:
        name, source = _checked_name(name, None), checked_field(field, "")
        keys = checked_values(source, values or [YES] * (source.type == FieldType.YES_NO))
        offers = offered_in or _new_offer_field(actor, name, source, keys)
        offers.refresh_from_db()
        _require_comparable(source, offers)
        row = SupportDefinition(offered_in=offers)
        given = {"name": name, "field": field, "values": _paired(actor, row, source, keys)}
        save_changes(trail, row, given, require_valid, personal=["values"])
        return row


def change_support(
    *,
    actor: Actor,
    support: SupportDefinition,
    revision: int | None = None,
    name: str | None = None,
    values: Sequence[str] | None = None,
    retired: bool | None = None,
) -> SupportDefinition:
    """Change what is given. Its two fields never change, since the offers were given for them."""
    with change(actor, Permission.EDIT_AFFILIATES, support) as trail:
        row = SupportDefinition.objects.get(pk=support.pk)
        if revision not in (None, row.revision):
            raise Stale("Someone else has just changed this support. Reload it and try again.")
        given: dict[str, Any] = {} if retired is None else {"retired": retired}
        if name is not None:
            given["name"] = _checked_name(name, row.pk)
        if values is not None:
            source = checked_field(row.field, row.field)
            given["values"] = _paired(actor, row, source, checked_values(source, values))
        save_changes(trail, row, given, require_valid, personal=["values"])
        return row


def record_offers(
    *, actor: Actor, support: SupportDefinition, offers: Mapping[Affiliate, Any]
) -> None:
    """Record what several affiliates offer, for all of them or for none. None is a blank."""
    with change(actor, Permission.EDIT_AFFILIATES, support, *offers) as trail:
        trail.nothing_changed()  # Each affiliate that changes has an entry of its own.
        for affiliate, offer in offers.items():
            own_values = {support.offered_in.key: offer}
            save_affiliate(actor=actor, affiliate=affiliate, own_values=own_values)


def _checked_name(name: str, pk: int | None) -> str:
    name, longest = " ".join(name.split()), max_length(SupportDefinition, "name")
    if not is_plain_text(name, longest):
        raise Refused(f"A support needs a name of 1 to {longest} characters.", field="name")
    others = SupportDefinition.objects.exclude(pk=pk or 0).values_list("name", flat=True)
    if folded(name) in map(folded, others):
        raise Refused(f"There is already a support “{name}”.", field="name")
    return name


def _new_offer_field(
    actor: Actor, name: str, source: MatchField, keys: Sequence[str]
) -> FieldDefinition:
    label, choices = f"Offers {name}", _choice_labels(source, keys) if len(keys) > 1 else []
    kind = FieldType.CHOICES if choices else FieldType.YES_NO
    if source.is_number:
        label, kind = f"Limit on {name}", FieldType.NUMBER
    return add_field(actor=actor, label=label, holder=Holder.AFFILIATE, type=kind, choices=choices)


def _require_comparable(source: MatchField, offers: FieldDefinition) -> None:
    if source.is_number:
        types, wanted = [FieldType.NUMBER], "a number"
    elif source.type == FieldType.YES_NO:
        types, wanted = [FieldType.YES_NO], "yes or no"
    else:
        types, wanted = [FieldType.YES_NO, FieldType.CHOICES], "yes or no, or several choices"
    if offers.holder != Holder.AFFILIATE or offers.retired or offers.type not in types:
        raise Refused(
            f"“{source.label}” needs a field on affiliates that is in use and holds {wanted}.",
            field="offered_in",
        )


def _paired(
    actor: Actor, row: SupportDefinition, source: MatchField, keys: Sequence[str]
) -> dict[str, str]:
    """Pair each choice with the affiliates' choice of the same name, which is added if missing.

    The pairs are stored by key, so that either choice can then be renamed.
    """
    offers = row.offered_in
    if offers.type != FieldType.CHOICES:
        return dict.fromkeys(keys, "")
    new = [key for key in keys if key not in row.values]
    labels = dict(zip(new, _choice_labels(source, new), strict=True))
    choices = offers.as_field().choices
    known = {folded(each.label) for each in choices}
    if added := [Choice("", label) for label in labels.values() if folded(label) not in known]:
        offers = change_field(actor=actor, field=offers, choices=[*choices, *added])
    by_label = {folded(each.label): each.key for each in offers.as_field().choices}
    return {key: row.values.get(key) or by_label[folded(labels[key])] for key in keys}


def _choice_labels(source: MatchField, keys: Sequence[str]) -> list[str]:
    # One choice may have the separator in its name, but one of several may not.
    return [label.replace(SEPARATOR, ",") for label in source.labels(keys)]
