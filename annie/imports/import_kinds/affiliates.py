from collections.abc import Collection
from typing import Any

from django.core.exceptions import ValidationError

from annie.affiliates.lookalikes import Lookalikes
from annie.affiliates.models import Affiliate
from annie.affiliates.services.affiliates import save_affiliate
from annie.cases.services.intake import Verdict
from annie.files.layouts import AFFILIATES, AffiliateRecord, Reading
from annie.files.layouts.affiliate_names import affiliate_key
from annie.files.layouts.affiliates import CONTACT_COLUMNS, SUPPORTS
from annie.files.tables import Fault
from annie.imports.field_labels import field_name, format_change, format_own_change, format_value
from annie.imports.import_kinds.capacities import CapacityRequests
from annie.imports.kinds import Assessment, Item, import_kind
from annie.records.own_fields import changed_keys, laid_over
from annie.tenancy.actor import Actor


@import_kind(AFFILIATES, nouns="affiliate", order=10, then=("See the affiliates", "cases:capacity"))
def assess(actor: Actor, reading: Reading[AffiliateRecord]) -> Assessment:
    stored = {affiliate.name: affiliate for affiliate in Affiliate.objects.all()}
    items, notes, lookalikes = [], [], Lookalikes()
    edits: list[dict[str, Any]] = []
    fields = {field.key: field for field in reading.own_fields or ()}
    capacities = [each for record in reading.records for each in record.capacities]
    requests = CapacityRequests(reading, capacities)
    for entry in reading.entries:
        name = entry.record.name
        known = stored.get(name)
        before = known or Affiliate()
        values = _differences(before, entry.record, reading.columns)
        notes += _drop_unusable_contact(values, entry.rows[0])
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
        was, now = before.own_values, laid_over(before.own_values, entry.record.own_values)
        if keys := changed_keys(was, now):
            values["own_values"] = {key: now[key] for key in keys}
            details += (format_own_change(fields[key], was.get(key), now[key]) for key in keys)
        if values or not known:
            edits.append({"affiliate": known, "name": name, **values})
        for capacity in entry.record.capacities:
            _, changes = requests.add(capacity, entry.rows[0])
            details += (f"Capacity to approve for {capacity.fiscal_year}. {c}" for c in changes)
        if known and details:
            verdict = Verdict.CHANGED
        items.append(Item(verdict, entry.rows[0], name, details or ["Supports every need"]))

    def save() -> None:
        for edit in edits:
            save_affiliate(actor=actor, **edit)
        requests.save(actor)

    return Assessment(items=items, errors=requests.errors, notes=notes + requests.notes, save=save)


def _drop_unusable_contact(values: dict[str, Any], row: int) -> list[Fault]:
    """Nothing is decided by a contact detail, so a faulty one does not hold up the file."""
    given = {each.key: values[each.key] for each in CONTACT_COLUMNS if each.key in values}
    try:
        Affiliate(**given).clean_fields(exclude={"agency", "name"})
    except ValidationError as error:
        return [
            Fault(
                row=row,
                column=column.title,
                value=values.pop(column.key),
                message="This contact detail was left out.",
                remedy=error.message_dict[column.key][0],
            )
            for column in CONTACT_COLUMNS
            if column.key in error.message_dict
        ]
    return []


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
    return values | {k: text for k, text in record.contact.items() if text != getattr(affiliate, k)}


def _comparable(value: Any) -> Any:
    return set(value) if isinstance(value, list | tuple) else value


def _format_support(field: str, value: Any) -> str:
    return "any" if value is None else format_value(field, value)
