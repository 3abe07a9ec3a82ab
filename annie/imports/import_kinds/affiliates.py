from collections.abc import Collection
from typing import Any

from annie.affiliates.lookalikes import Lookalikes
from annie.affiliates.models import Affiliate
from annie.affiliates.services.affiliates import save_affiliate
from annie.cases.services.intake import Verdict
from annie.files.layouts import AFFILIATES, AffiliateRecord, Reading
from annie.files.layouts.affiliate_names import affiliate_key
from annie.files.tables import Fault
from annie.imports.field_labels import field_name, format_change, format_value
from annie.imports.kinds import Assessment, Item, import_kind
from annie.tenancy.actor import Actor

SUPPORTS = ("languages", "nationalities", "medical_needs", "single_parents", "large_families")


@import_kind(AFFILIATES, nouns="affiliate", order=10, then=("See the affiliates", "cases:capacity"))
def assess(actor: Actor, reading: Reading[AffiliateRecord]) -> Assessment:
    stored = {affiliate.name: affiliate for affiliate in Affiliate.objects.all()}
    items, notes, lookalikes = [], [], Lookalikes()
    edits: list[dict[str, Any]] = []
    for entry in reading.entries:
        name = entry.record.name
        known = stored.get(name)
        before = known or Affiliate()
        values = _differences(before, entry.record, reading.columns)
        if known:
            verdict = Verdict.CHANGED if values else Verdict.UNCHANGED
            details = [
                format_change(
                    field_name(key),
                    _format_support(key, getattr(before, key)),
                    _format_support(key, value),
                )
                for key, value in values.items()
            ]
        else:
            verdict = Verdict.NEW
            details = [
                f"{field_name(k).capitalize()}: {_format_support(k, v)}" for k, v in values.items()
            ]
            if other := lookalikes.of(name):
                notes.append(_lookalike(entry.rows[0], name, other))
            lookalikes.add(name)
        items.append(Item(verdict, entry.rows[0], name, details or ["Supports every need"]))
        if verdict != Verdict.UNCHANGED:
            edits.append({"affiliate": known, "name": name, **values})
    return Assessment(
        items=items,
        notes=notes,
        save=lambda: [save_affiliate(actor=actor, **edit) for edit in edits],
    )


def _lookalike(row: int, name: str, other: str) -> Fault:
    return Fault(
        row=row,
        value=name,
        message=f"Apart from punctuation, this new name already stands for “{other}”.",
        remedy="If they are one affiliate, correct the name. Otherwise both are kept.",
    )


def _differences(
    affiliate: Affiliate, record: AffiliateRecord, columns: Collection[str]
) -> dict[str, Any]:
    values = {}
    # Spellings are only added: older files still use those that this one leaves out.
    known = {affiliate_key(each) for each in affiliate.spellings}
    if added := [each for each in record.spellings if affiliate_key(each) not in known]:
        values["spellings"] = [*affiliate.spellings, *added]
    for field in SUPPORTS:
        given, stored = getattr(record, field), getattr(affiliate, field)
        if field in columns and _comparable(given) != _comparable(stored):
            values[field] = list(given) if isinstance(given, tuple) else given
    return values


def _comparable(value: Any) -> Any:
    return set(value) if isinstance(value, list | tuple) else value


def _format_support(field: str, value: Any) -> str:
    return "any" if value is None else format_value(field, value)
