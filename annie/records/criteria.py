"""The fields that supports and counted services can read, and what they ask of them. No Django."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from annie.records.member_fields import EDUCATION, SEX
from annie.records.own_fields import FieldType, Holder, OwnField
from annie.vocabulary.countries import country_choices

NATIONALITY = "nationality"
YES, NO = "yes", "no"
_YES_NO = {YES: "Yes", NO: "No"}


@dataclass(frozen=True)
class MatchField:
    """A field of a case or of its members, built in or the agency's own."""

    name: str  # A built-in field's name is that of its column.
    label: str
    holder: Holder
    type: FieldType
    choices: Mapping[str, str] = field(default_factory=dict)  # These are labels by key.
    retired: bool = False

    @property
    def is_number(self) -> bool:
        return self.type == FieldType.NUMBER

    def labels(self, keys: Iterable[str]) -> list[str]:
        return [self.choices.get(key, key) for key in keys]


@cache
def built_in_fields() -> dict[str, MatchField]:
    countries = dict(country_choices())
    fields = [MatchField(NATIONALITY, "Nationality", Holder.MEMBER, FieldType.CHOICE, countries)]
    for each in (SEX, EDUCATION):
        known = {key: each.display(key) for key in each.choices if key != each.unknown}
        fields.append(MatchField(each.name, each.label, Holder.MEMBER, FieldType.CHOICE, known))
    fields += [
        MatchField("size", "Number of people", Holder.CASE, FieldType.NUMBER),
        MatchField("single_parent", "Single parent", Holder.CASE, FieldType.YES_NO, _YES_NO),
    ]
    return {each.name: each for each in fields}


def match_fields(own: Iterable[OwnField]) -> dict[str, MatchField]:
    """Return the fields by name, with the agency's own first. Text cannot be matched on."""
    fields = {}
    for each in own:
        if each.holder != Holder.AFFILIATE and each.type != FieldType.TEXT:
            choices = _YES_NO if each.type == FieldType.YES_NO else each.choice_labels
            fields[each.name] = MatchField(
                each.name, each.label, each.holder, each.type, choices, each.retired
            )
    return fields | built_in_fields()


def choice_keys(value: Any) -> Sequence[str]:
    """Return the choices that a stored value stands for. Yes and no are choices too."""
    if isinstance(value, bool):
        return [YES if value else NO]
    return [value] if isinstance(value, str) else value or ()


@dataclass(frozen=True)
class Criterion:
    """A field has one of some choices, or else is a number in a range."""

    field: str
    values: Sequence[str] = ()
    at_least: float | None = None
    at_most: float | None = None

    def is_met_by(self, values: Mapping[str, Any]) -> bool:
        """`values` are one case's or one member's. What is not recorded meets nothing."""
        if (value := values.get(self.field)) is None:
            return False
        if self.values:
            return any(key in self.values for key in choice_keys(value))
        low, high = self.at_least, self.at_most
        return (low is None or value >= low) and (high is None or value <= high)

    def in_words(self, source: MatchField) -> str:
        low, high = self.at_least, self.at_most
        if self.values:
            wanted = " or ".join(source.labels(self.values))
        elif high is None:
            wanted = f"{low:.15g} or more"
        elif low is None:
            wanted = f"{high:.15g} or less"
        else:
            wanted = f"{low:.15g}" if low == high else f"from {low:.15g} to {high:.15g}"
        verb = "includes" if source.type == FieldType.CHOICES else "is"
        return f"“{source.label}” {verb} {wanted}"


@dataclass(frozen=True)
class FieldValues:
    """What is recorded on one case and on each of its members, by the fields' names."""

    of_case: Mapping[str, Any]
    of_members: Sequence[Mapping[str, Any]]

    def recorded(self, name: str) -> list[Any]:
        return [each[name] for each in (self.of_case, *self.of_members) if name in each]
