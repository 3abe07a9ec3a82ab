"""Checking the field and the choices that a support or a counted service names."""

from collections.abc import Iterable

from annie.affiliates.selectors import matchable_fields
from annie.common.errors import Refused
from annie.records.criteria import NATIONALITY, MatchField
from annie.vocabulary.countries import country_code


def checked_field(name: str, stored: str) -> MatchField:
    """A retired field may stay where it is `stored`, but cannot be chosen anew."""
    if not name:
        raise Refused("Choose a field.", field="field")
    if (source := matchable_fields().get(name)) is None:
        raise Refused(f"Cases and members have no field “{name}” to match on.", field="field")
    if source.retired and name != stored:
        raise Refused(f"The field “{source.label}” is retired. Restore it first.", field="field")
    return source


def checked_values(source: MatchField, given: Iterable[str]) -> list[str]:
    """Return the choices' keys in the field's order. A country may be given by its name."""
    keys = set()
    for text in given:
        by_name = source.name == NATIONALITY and text not in source.choices
        if (key := country_code(text) if by_name else text) not in source.choices:
            raise Refused(f"“{text}” is not a choice of “{source.label}”.", field="values")
        keys.add(key)
    if not keys and not source.is_number:
        raise Refused(f"Say which values of “{source.label}” count.", field="values")
    return [key for key in source.choices if key in keys]
