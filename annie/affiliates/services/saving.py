"""The steps that saving an affiliate and saving a counted service share."""

from collections.abc import Callable, Collection, Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models

from annie.audit.services import Trail
from annie.common.errors import Refused


def save_changes(
    trail: Trail,
    row: models.Model,
    values: Mapping[str, Any],
    check: Callable[[Any], None],
    personal: Collection[str] = (),
) -> None:
    """Set the values, `check` the row, save it, and record it as added or as changed.

    The trail says that a `personal` field changed, but holds neither of its values.
    """
    is_new = row.pk is None
    before = {key: getattr(row, key) for key in values if _differs(getattr(row, key), values[key])}
    if not is_new and not before:
        trail.nothing_changed()
        return
    for key, value in values.items():
        setattr(row, key, value)
    check(row)
    row.save()
    after = {key: getattr(row, key) for key in before}
    withheld = {key: None for key in before if key in personal}
    before, after = before | withheld, after | withheld
    action = f"{row._meta.model_name}.{'added' if is_new else 'changed'}"
    trail.record(action, row, before=None if is_new else before, after=after)


def _differs(stored: Any, value: Any) -> bool:
    if isinstance(stored, list) and isinstance(value, list):
        return set(stored) != set(value)
    return bool(stored != value)


def require_valid(row: models.Model) -> None:
    """Check lengths, ranges and choices. SQLite would ignore them and PostgreSQL would raise."""
    try:
        row.clean_fields(exclude={"agency"})
    except ValidationError as error:
        field, messages = next(iter(error.message_dict.items()))
        label = field.replace("_", " ").capitalize()
        raise Refused(f"{label}: {messages[0]}", field=field) from None
