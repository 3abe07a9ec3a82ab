"""The agency's own fields as scorers see them, and what has become of those that one learned."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

import estimation
from annie.fields.selectors import own_fields
from annie.records.own_fields import FieldType, Holder, OwnField
from annie.scoring.models import ScorerVersion


def learnable_fields(*, with_retired: bool = False) -> list[OwnField]:
    """Text is left out, because it has no groups to learn from and may name a person."""
    fields = own_fields(Holder.MEMBER, Holder.CASE, with_retired=with_retired)
    return [field for field in fields if field.type != FieldType.TEXT]


def fields_by_keys(keys: Collection[str]) -> list[OwnField]:
    """Return those of the fields that are still in use, in the agency's order."""
    return [field for field in learnable_fields() if field.key in keys] if keys else []


def for_scorers(fields: Sequence[OwnField]) -> list[estimation.Field]:
    return [
        estimation.Field(f.key, f.label, f.type.value, f.holder == Holder.CASE, f.choice_labels)
        for f in fields
    ]


def as_trained(field: OwnField) -> dict[str, Any]:
    """What a scorer keeps to tell later changes. A choice is never deleted, so counts will do."""
    retired = sum(choice.retired for choice in field.choices)
    return {
        "key": field.key,
        "label": field.label,
        "choices": len(field.choices),
        "retired": retired,
    }


def changes_since(version: ScorerVersion | None) -> list[str]:
    """Say how the scorer's fields have changed since its training. No sentence names a choice."""
    if version is None or not version.own_fields:
        return []
    today = {field.key: field for field in learnable_fields(with_retired=True)}
    return [
        each for then in version.own_fields for each in _changes(version, then, today[then["key"]])
    ]


def _changes(version: ScorerVersion, then: Mapping[str, Any], field: OwnField) -> Iterator[str]:
    now, name = as_trained(field), f"“{field.label}”"
    if field.retired:
        yield (
            f"{name} has been retired. {version} still uses the values that were recorded, and "
            "scores anyone without one as average in that respect. A new scorer will leave it out."
        )
        return
    if now["label"] != then["label"]:
        yield f"{name} was called “{then['label']}” when {version} learned from it."
    if now["choices"] > then["choices"]:
        yield (
            f"{name} has choices that are newer than {version}, which counts them as “something "
            "less common”. Train again once they have outcomes."
        )
    if now["retired"] > then["retired"]:
        yield f"{name} has choices that were retired after {version} was trained. They still count."
