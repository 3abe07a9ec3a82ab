"""How supports and counted services name a field and its values."""

from typing import Any

from rest_framework import serializers as s

from annie.affiliates.models import Service
from annie.common.limits import max_length
from annie.records.criteria import built_in_fields

FIELD_HELP = f"`own_` and a field's key, or one of {', '.join(built_in_fields())}."
VALUES_HELP = "Those that count: choices' keys, `yes` or `no`, or ISO 3166 alpha-3 codes."


def given_field(**options: Any) -> s.CharField:
    return s.CharField(max_length=max_length(Service, "field"), help_text=FIELD_HELP, **options)


def given_values() -> s.ListField:
    value = s.CharField(max_length=200)
    return s.ListField(child=value, max_length=300, required=False, help_text=VALUES_HELP)
