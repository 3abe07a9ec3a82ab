"""Defining an agency's own fields. Their values are saved with their case or affiliate.

The trail never holds a field's choices, because they may have been taken from people's values.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from annie.audit.services import change
from annie.common.errors import Refused, Stale
from annie.fields.checks import definition_faults
from annie.fields.models import FieldDefinition
from annie.fields.selectors import own_fields
from annie.records.own_fields import Choice, FieldType, Holder, folded, new_key
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission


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
            key=new_key(_tidied(label), {each.key for each in others}, "field"),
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
    for part, fault in definition_faults(row.as_field(), own_fields(with_retired=True)):
        raise Refused(fault, field=part)


def _other_names(label: str, names: Iterable[str]) -> list[str]:
    return list({folded(name): name for name in names if folded(name) != folded(label)}.values())


def _tidied(label: str) -> str:
    return " ".join(label.split())
