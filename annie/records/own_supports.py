"""A support that an agency has made from a field, as plain data. No Django."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from annie.records.criteria import Criterion, FieldValues, MatchField, choice_keys
from annie.records.own_fields import FieldType, Holder, OwnField


@dataclass(frozen=True)
class OwnSupport:
    """Sets a field of cases or members against a field of affiliates, whose type decides how.

    Yes or no: a case with any of `values` needs a yes. Several choices: a case needs each of its
    `values` to be offered. A number: no value in the case may be above it.
    """

    id: int
    name: str
    source: MatchField
    # The keys are the choices that make a need. Each gives its choice in `offered_in`, or "".
    values: Mapping[str, str]
    offered_in: OwnField
    retired: bool = False

    def lacking(self, case: FieldValues, affiliate: Mapping[str, Any]) -> list[str]:
        """Name what the case needs and an affiliate with these `own_values` does not offer."""
        recorded, offer = case.recorded(self.source.name), affiliate.get(self.offered_in.key)
        if not recorded:
            return []
        if self.source.is_number:
            if offer is None or max(recorded) <= offer:
                return []
            most, limit = map(self.offered_in.display, (max(recorded), offer))
            return [f"{self.name} ({most}, where the limit is {limit})"]
        held = {key for value in recorded for key in choice_keys(value)}
        needed = [key for key in self.values if key in held]
        if self.offered_in.type == FieldType.YES_NO:
            return [self.name] if needed and not offer else []
        missing = (key for key in needed if self.values[key] not in (offer or ()))
        return [f"{self.name} ({label})" for label in self.source.labels(missing)]

    def needs_of(self, case: FieldValues) -> list[str]:
        """Name what the case needs wherever it goes. A number is a need only beside a limit."""
        return self.lacking(case, {})

    def offer_at(self, affiliate: Mapping[str, Any]) -> str:
        offer = self.offered_in.display(affiliate.get(self.offered_in.key))
        if self.source.is_number:
            return f"Up to {offer}" if offer else "No limit"
        return offer or "Not recorded, so not offered"

    def limit_at(self, affiliate: Mapping[str, Any]) -> str:
        """Say in a few words what the affiliate does not take, or return "" if it takes all."""
        offer = affiliate.get(self.offered_in.key)
        if self.source.is_number:
            return "" if offer is None else f"{self.name} up to {self.offered_in.display(offer)}"
        if not offer:
            return f"lacks {self.name}"
        return (
            "" if offer is True or set(self.values.values()) <= set(offer) else f"some {self.name}"
        )

    @property
    def description(self) -> str:
        of_members = self.source.holder == Holder.MEMBER
        if self.source.is_number:
            whose = "every member's" if of_members else "its"
            return f"A case goes only where {whose} “{self.source.label}” is within the limit."
        whose = "any member's" if of_members else "its"
        need = Criterion(self.source.name, list(self.values)).in_words(self.source)
        offered = self.name if self.offered_in.type == FieldType.YES_NO else "each that it needs"
        return f"If {whose} {need}, a case goes only where {offered} is offered."

    @property
    def blank_means(self) -> str:
        if self.source.is_number:
            return "An affiliate that is left blank has no limit."
        return "An affiliate that is left blank does not offer it."
