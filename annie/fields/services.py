"""Defining an agency's own fields. Their values are saved with their case or affiliate.

The trail never holds a field's choices, because they may have been taken from people's values.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from annie.audit.services import change
from annie.common.errors import Refused, Stale
from annie.fields.models import FieldDefinition
from annie.records.field_types import SEPARATOR, is_plain_text
from annie.records.own_fields import (
    LONGEST_LABEL,
    MOST_CHOICES,
    WITH_CHOICES,
    Choice,
    FieldType,
    Holder,
    folded,
    new_key,
)
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission

MOST_FIELDS = 100


def add_field(
    *,
    actor: Actor,
    label: str,
    holder: str,
    type: str,
    choices: Sequence[str] = (),
    listed: bool = False,
    headers: Sequence[str] = (),
) -> FieldDefinition:
    """Define a field, with the labels of its `choices`. Its key, holder and type never change."""
    with change(actor, Permission.DEFINE_FIELDS) as trail:
        for name, value, allowed in (("holder", holder, Holder), ("type", type, FieldType)):
            if value not in list(allowed):
                raise Refused(f"The {name} must be one of {', '.join(allowed)}.", field=name)
        others = list(FieldDefinition.objects.all())
        row = FieldDefinition(
            key=new_key(label, {each.key for each in others}, "field"),
            label=_tidied(label),
            holder=str(holder),
            type=str(type),
            listed=listed,
            position=max((each.position for each in others), default=0) + 1,
        )
        row.headers = _other_names(row.label, headers)
        _set_choices(row, [Choice("", each) for each in choices])
        _check(row)
        row.save()
        trail.record("field.added", row, after={"holder": row.holder, "type": row.type})
        return row


def change_field(
    *,
    actor: Actor,
    field: FieldDefinition,
    revision: int | None = None,
    label: str | None = None,
    choices: Sequence[Choice] | None = None,
    listed: bool | None = None,
    retired: bool | None = None,
    headers: Sequence[str] = (),
) -> FieldDefinition:
    """Change what is given. A choice with no key is new, and one that is left out is retired."""
    with change(actor, Permission.DEFINE_FIELDS, field) as trail:
        row, before = (FieldDefinition.objects.get(pk=field.pk) for _ in range(2))
        if revision not in (None, row.revision):
            raise Stale("Someone else has just changed this field. Reload it and try again.")
        row.label = row.label if label is None else _tidied(label)
        row.listed = row.listed if listed is None else listed
        row.retired = row.retired if retired is None else retired
        row.headers = _other_names(row.label, [*row.headers, before.label, *headers])
        if choices is not None:
            _set_choices(row, choices)
        names = ("label", "choices", "listed", "retired")
        parts = [name for name in names if getattr(row, name) != getattr(before, name)]
        if not parts and row.headers == before.headers:
            trail.nothing_changed()
            return row
        _check(row)
        row.save()
        after = {"parts": parts or ["headers"], "retired": row.retired}
        trail.record("field.changed", row, after=after)
        return row


def move_field(*, actor: Actor, field: FieldDefinition, place: int) -> None:
    """Put a field at a place, counted from 1, among those in use on the same holder."""
    with change(actor, Permission.DEFINE_FIELDS, field) as trail:
        rows = list(FieldDefinition.objects.filter(holder=field.holder, retired=False))
        if field not in rows:
            raise Refused("A retired field has no place. Restore it first.")
        ordered = [row for row in rows if row != field]
        ordered.insert(max(place, 1) - 1, rows[rows.index(field)])
        if ordered == rows:
            trail.nothing_changed()
            return
        for row, position in zip(ordered, [row.position for row in rows], strict=True):
            row.position = position
        FieldDefinition.objects.bulk_update(ordered, ["position"])
        trail.record("field.moved", field, after={"place": ordered.index(field) + 1})


def _set_choices(row: FieldDefinition, given: Sequence[Choice]) -> None:
    left = {choice.key: choice for choice in row.as_field().choices}
    taken, choices = set(left), []
    for choice in given:
        label = _tidied(choice.label)
        if not choice.key:
            choices.append(Choice(new_key(label, taken, "choice"), label, choice.retired))
            taken.add(choices[-1].key)
        elif stored := left.pop(choice.key, None):
            former = _other_names(label, [*stored.former_labels, stored.label])
            choices.append(Choice(stored.key, label, choice.retired, tuple(former)))
        else:
            message = f"The key “{choice.key}” is given twice, or is that of no choice."
            raise Refused(message, field="choices")
    choices += [replace(choice, retired=True) for choice in left.values()]
    row.choices = [{**vars(each), "former_labels": list(each.former_labels)} for each in choices]


def _check(row: FieldDefinition) -> None:
    if not is_plain_text(row.label, LONGEST_LABEL):
        raise Refused(f"A field needs a name of 1 to {LONGEST_LABEL} characters.", field="label")
    others = list(FieldDefinition.objects.exclude(pk=row.pk))
    if not row.retired and sum(not each.retired for each in others) >= MOST_FIELDS:
        raise Refused(f"An agency can use {MOST_FIELDS} fields at most. Retire one first.")
    for other in others:
        # Members and cases share one file, so their fields cannot share a name.
        same_file = (other.holder == Holder.AFFILIATE) == (row.holder == Holder.AFFILIATE)
        if same_file and folded(other.label) == folded(row.label):
            remedy = " It is retired, and can be restored." * other.retired
            raise Refused(f"There is already a field “{other.label}”.{remedy}", field="label")
    if fault := _choices_fault(row.type, [choice["label"] for choice in row.choices]):
        raise Refused(fault, field="choices")


def _choices_fault(type: str, labels: Collection[str]) -> str | None:
    if type not in WITH_CHOICES:
        return "This type of field has no choices." if labels else None
    if not 0 < len(labels) <= MOST_CHOICES:
        return f"Give from 1 to {MOST_CHOICES} choices."
    seen = set()
    for label in labels:
        if not is_plain_text(label, LONGEST_LABEL):
            return f"Each choice needs a name of 1 to {LONGEST_LABEL} characters."
        if type == FieldType.CHOICES and SEPARATOR in label:
            return f"“{label}” has a semicolon, which stands between choices in a file."
        if folded(label) in seen:
            return f"“{label}” is among the choices twice."
        seen.add(folded(label))
    return None


def _other_names(label: str, names: Iterable[str]) -> list[str]:
    return list({folded(name): name for name in names if folded(name) != folded(label)}.values())


def _tidied(label: str) -> str:
    return " ".join(label.split())
