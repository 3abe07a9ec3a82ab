"""Filtering by the agency's own fields, for pages and the API alike."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.db.models import QuerySet, TextField
from django.db.models.fields.json import KeyTextTransform, KeyTransform
from django.db.models.functions import Cast

from annie.records.own_fields import LONGEST_TEXT, PREFIX, FieldType, Holder, OwnField

NOT_RECORDED = "-"  # No choice has this key.
_BOUNDS = {"from": "gte", "to": "lte"}


class OwnFieldFilter(forms.Form):
    """Its parameters are `own_<key>`, or for a number `own_<key>.from` and `own_<key>.to`."""

    def __init__(self, data: Mapping[str, Any], fields: Sequence[OwnField]) -> None:
        super().__init__(data)
        self._own_fields = fields
        for field in fields:
            self.fields.update(_inputs(field))

    def clean(self) -> None:
        # Passing over a filter would hand out more rows than were asked for.
        for name in self.data:
            if name.startswith(PREFIX) and name not in self.fields:
                self.add_error(None, f"“{name}” is no filter. Its field may have been retired.")

    def text_names(self) -> list[str]:
        return [field.name for field in self._own_fields if field.type == FieldType.TEXT]

    def narrow(self, rows: QuerySet[Any], members: QuerySet[Any] | None = None) -> QuerySet[Any]:
        """Apply the valid filters. A case meets one on members if any of its members does."""
        self.is_valid()
        given = {name: v for name, v in self.cleaned_data.items() if v not in (None, "")}
        for field in self._own_fields:
            if not any(name.partition(".")[0] == field.name for name in given):
                continue
            if field.holder == Holder.MEMBER and members is not None:
                found = _matching(members, field, given).values("case")
            else:
                found = _matching(rows.model.objects.all(), field, given).values("pk")
            lacking = field.type != FieldType.TEXT and given.get(field.name) == NOT_RECORDED
            rows = rows.exclude(pk__in=found) if lacking else rows.filter(pk__in=found)
        return rows


def _inputs(field: OwnField) -> dict[str, forms.Field]:
    if field.type == FieldType.NUMBER:
        return {
            f"{field.name}.{end}": forms.FloatField(label=f"{field.label}, {end}", required=False)
            for end in _BOUNDS
        }
    options: dict[str, Any] = {"label": field.label, "required": False}
    if field.type == FieldType.TEXT:
        return {field.name: forms.CharField(max_length=LONGEST_TEXT, **options)}
    answers = field.choice_labels or {"true": "Yes", "false": "No"}
    choices = [("", "Any"), *answers.items(), (NOT_RECORDED, "Not recorded")]
    return {field.name: forms.ChoiceField(choices=choices, **options)}


def _matching(rows: QuerySet[Any], field: OwnField, given: Mapping[str, Any]) -> QuerySet[Any]:
    """For "not recorded", return the rows that do have a value."""
    if field.type == FieldType.NUMBER:
        # A cast to a number could fail on another agency's text under the same key.
        bounds = {
            f"own__{lookup}": given[name]
            for end, lookup in _BOUNDS.items()
            if (name := f"{field.name}.{end}") in given
        }
        return rows.alias(own=KeyTransform(field.key, "own_values")).filter(**bounds)
    wanted = given[field.name]
    rows = rows.alias(own=Cast(KeyTextTransform(field.key, "own_values"), TextField()))
    if field.type == FieldType.TEXT:
        # SQLite's `icontains` knows the case of English letters only.
        return rows.filter(own__iregex=re.escape(wanted))
    if wanted == NOT_RECORDED:
        return rows.filter(own__isnull=False)
    if field.type == FieldType.CHOICES:
        # SQLite cannot look inside a JSON list. Keys need no escaping, so its text will do.
        return rows.filter(own__contains=f'"{wanted}"')
    return rows.filter(own=wanted)
