"""The fields that an agency defines for itself, as plain data. No Django.

A member, a case and an affiliate each hold `own_values`, a mapping by the fields' keys. A value
that is not recorded has no entry. Keys never change, so renaming a field or a choice touches no
value. Each field is `declared` with one of the types that Annie's own fields use.
"""

import re
import unicodedata
from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum, auto
from functools import cached_property
from itertools import count
from typing import Any

from annie.records.field_types import MemberField, Number, OneOf, SeveralOf, Text, YesNo

# This stands before a key wherever it is among Annie's own names: columns, forms and the trail.
PREFIX = "own_"
LONGEST_LABEL = 80
LONGEST_TEXT = 500
MOST_CHOICES = 200
HEADER_SUFFIX = " (own field)"  # Files add this to a name that is also one of Annie's headers.


class Holder(StrEnum):
    MEMBER = auto()
    CASE = auto()
    AFFILIATE = auto()


class FieldType(StrEnum):
    YES_NO = auto()  # The value is True or False.
    NUMBER = auto()  # The value is an int or a float.
    CHOICE = auto()  # The value is a choice's key.
    CHOICES = auto()  # The value is a sorted list of choices' keys, and is never empty.
    TEXT = auto()


TYPE_LABELS = {
    FieldType.YES_NO: "Yes or no",
    FieldType.NUMBER: "A number",
    FieldType.CHOICE: "One choice",
    FieldType.CHOICES: "Several choices",
    FieldType.TEXT: "Text",
}
HOLDER_LABELS = {
    Holder.MEMBER: "Each member",
    Holder.CASE: "Each case",
    Holder.AFFILIATE: "Each affiliate",
}
WITH_CHOICES = (FieldType.CHOICE, FieldType.CHOICES)


@dataclass(frozen=True)
class Choice:
    key: str
    label: str
    retired: bool = False  # Forms no longer offer it, but it stays valid.
    former_labels: tuple[str, ...] = ()


@dataclass(frozen=True)
class OwnField:
    key: str
    label: str
    holder: Holder
    type: FieldType
    choices: tuple[Choice, ...] = ()
    retired: bool = False
    listed: bool = False  # It is a column of the list of cases or of affiliates.
    headers: tuple[str, ...] = ()  # Files may call it by these too, such as its former labels.

    @property
    def name(self) -> str:
        return PREFIX + self.key

    @cached_property
    def choice_labels(self) -> dict[str, str]:
        return {choice.key: choice.label for choice in self.choices}

    @cached_property
    def _choice_keys(self) -> dict[str, str]:
        former = {folded(name): each.key for each in self.choices for name in each.former_labels}
        return former | {folded(each.label): each.key for each in self.choices}

    def choice_key(self, text: str) -> str | None:
        """Return the key of the choice that has this label, or else once had it."""
        return self._choice_keys.get(folded(text))

    @cached_property
    def declared(self) -> MemberField:
        shared: dict[str, Any] = {
            "name": self.name,
            "label": self.label,
            "noun": f"value of “{self.label}”",
            "headers": (self.label, *self.headers),
            "file_help": f"{TYPE_LABELS[self.type]}.",
            "example": "",
            "unknown": None,
        }
        if self.type in WITH_CHOICES:
            return (OneOf if self.type == FieldType.CHOICE else SeveralOf)(
                **shared,
                choices=dict.fromkeys(self.choice_labels, ""),
                value_labels=self.choice_labels,
                described_as=f"a {shared['noun']}",
            )
        if self.type == FieldType.TEXT:
            return Text(**shared, max_length=LONGEST_TEXT)
        return Number(**shared) if self.type == FieldType.NUMBER else YesNo(**shared)

    def display(self, value: Any) -> str:
        """Return the value as a person reads it, or "" for None."""
        return "" if value is None else str(self.declared.display(value))


def folded(label: str) -> str:
    """Return what two labels share if they differ only in case, spaces and underscores."""
    text = unicodedata.normalize("NFKC", label).casefold().replace("_", " ")
    return " ".join("".join(c for c in text if unicodedata.category(c) != "Cf").split())


def new_key(label: str, taken: Container[str], fallback: str) -> str:
    """Make a key that starts with a letter, because JSON look-ups read digits as a position."""
    letters = unicodedata.normalize("NFKD", label).encode("ascii", "ignore").decode().lower()
    stem = "_".join(re.findall("[a-z0-9]+", letters))[:30]
    stem = (stem if stem[:1].isalpha() else f"{fallback}_{stem}").rstrip("_")
    return next(key for n in count(1) if (key := stem if n == 1 else f"{stem}_{n}") not in taken)


def with_choices(field: OwnField, labels: Iterable[str]) -> OwnField:
    """Return the field with a choice for each label that it lacks."""
    for label in labels:
        if not field.choice_key(label):
            choice = Choice(new_key(label, field.choice_labels, "choice"), label)
            field = replace(field, choices=(*field.choices, choice))
    return field


def shown(fields: Iterable[OwnField], values: Mapping[str, Any]) -> list[tuple[str, str]]:
    """Return each field's label, with its value as a person reads it."""
    return [(field.label, field.display(values.get(field.key))) for field in fields]


def fields_on(holder: Holder, fields: Iterable[OwnField]) -> list[OwnField]:
    return [field for field in fields if field.holder == holder]


def laid_over(stored: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """A key that is not given keeps its value. None, "" and an empty list each clear one."""
    values = {**stored, **{key: _normalised(value) for key, value in given.items()}}
    return {key: value for key, value in values.items() if value not in (None, "", [])}


def changed_keys(before: Mapping[str, Any], after: Mapping[str, Any]) -> list[str]:
    return [key for key in {**before, **after} if before.get(key) != after.get(key)]


def value_faults(
    fields: Iterable[OwnField], holder: Holder, stored: Mapping[str, Any], values: Mapping[str, Any]
) -> Iterator[tuple[str, str]]:
    """Yield the name and the fault of each change that is not allowed. None repeats a value."""
    by_key = {field.key: field for field in fields if field.holder == holder}
    for key in changed_keys(stored, values):
        if (field := by_key.get(key)) is None:
            yield (
                "own_values",
                f"there is no field with the key “{ascii(key)[1:-1][:60]}” on {holder}s",
            )
        elif field.retired:
            yield field.name, f"the field “{field.label}” is retired, so its values cannot change"
        elif key in values and (error := field.declared.error(values[key], date.max)):
            yield field.name, error


def _normalised(value: Any) -> Any:
    if isinstance(value, list | tuple) and all(isinstance(each, str) for each in value):
        return sorted(set(value))
    if isinstance(value, float) and value.is_integer():
        return int(value)
    if isinstance(value, str):  # It is stored as a file's cell would be read.
        return " ".join(unicodedata.normalize("NFC", value).split())
    return value
