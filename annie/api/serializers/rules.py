"""A round's rules as they are read and given, built from their declarations."""

from typing import Any

from django import forms
from rest_framework import serializers as s

from annie.api.framework.serializers import Answer, Body, Id
from annie.placements.rules import RULES, Rule


def _field(name: str, rule: Rule, *, writable: bool) -> "s.Field[Any, Any, Any, Any]":
    options: dict[str, Any] = {"help_text": rule.api_help, "required": not writable}
    if rule.api_name:
        options["source"] = name
    if writable and rule.limits:
        options["min_value"], options["max_value"] = rule.limits
    # Django's multiple choice is a kind of choice, and its float a kind of integer.
    match rule.form_field:
        case forms.BooleanField():
            return s.BooleanField(**options)
        case forms.TypedMultipleChoiceField():
            return s.ListField(child=Id(), max_length=100 if writable else None, **options)
        case forms.MultipleChoiceField() if not rule.choices:
            key = s.CharField(max_length=100)
            return s.ListField(child=key, max_length=100 if writable else None, **options)
        case forms.MultipleChoiceField():
            child = s.ChoiceField(list(rule.choices))
            return s.ListField(child=child, max_length=100 if writable else None, **options)
        case forms.ChoiceField():
            return s.ChoiceField(list(rule.choices), **options)
        case forms.FloatField(required=required):
            return s.FloatField(allow_null=not required, **options)
        case forms.IntegerField(required=required):
            return s.IntegerField(allow_null=not required, **options)
    raise TypeError(f"The API has no field for the type of the rule {name}.")


def _fields(*, writable: bool) -> dict[str, Any]:
    return {r.api_name or name: _field(name, r, writable=writable) for name, r in RULES.items()}


Rules: Any = type("Rules", (Answer,), _fields(writable=False))
GivenRules: Any = type("GivenRules", (Body,), _fields(writable=True))
