"""Fields and values in words, for previews and the trail."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from annie.records.cases import Condition, Language
from annie.records.field_types import Country
from annie.records.member_fields import MEMBER_FIELDS
from annie.records.names import NAME_FIELDS
from annie.records.outcomes import Outcome, as_answer
from annie.records.own_fields import OwnField
from annie.ui.bidi import isolated_text
from annie.vocabulary.countries import country_name

_NAMES = {
    **{field.name: field.noun for field in (*MEMBER_FIELDS, *NAME_FIELDS)},
    "allocated_on": "allocation date",
    "arrived_on": "arrival date",
    "assurance_due": "assurance deadline",
    "conditions": "medical conditions",
    "cross_references": "cross-references",
    "employed": "outcome",
    "own_values": "agency's own fields",
    "spellings": "other spellings",
}
_COUNTRIES = {"nationalities", *(each.name for each in MEMBER_FIELDS if isinstance(each, Country))}


def field_name(field: str) -> str:
    return _NAMES.get(field) or field.replace("_", " ")


def format_change(name: str, before: str, after: str) -> str:
    return f"{name[:1].upper()}{name[1:]}: {isolated_text(before)} → {isolated_text(after)}"


def format_own_change(field: OwnField, before: Any, after: Any, seq: int | None = None) -> str:
    name = isolated_text(field.label)
    was, now = (field.display(value) or "none" for value in (before, after))
    return format_change(name if seq is None else f"member {seq}, {name}", was, now)


def format_value(field: str, value: Any) -> str:
    if field == "employed":
        return Outcome().answers.get(as_answer(value) or "", "not known").lower()
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple | list):
        return ", ".join(format_value(field, each) for each in value) or "none"
    if isinstance(value, date):
        return f"{value.day} {value:%b %Y}"
    if isinstance(value, Language):
        skills = ((key, getattr(value, key).lower()) for key in ("speak", "read", "write"))
        levels = [f"{key}s {level}" for key, level in skills if level]
        return _qualified(value.name, ["native" * value.native, *levels])
    if isinstance(value, Condition):
        return _qualified(value.name, [value.treatment_urgency.lower()])
    if value is None or value == "":
        return "none"
    return country_name(value) if field in _COUNTRIES else str(value)


def _qualified(name: str, qualities: Iterable[str]) -> str:
    listed = ", ".join(filter(None, qualities))
    return f"{name} ({listed})" if listed else name
