"""The fields and choices that an import adds. None is stored until the file is committed."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from annie.fields.checks import definition_faults
from annie.fields.models import FieldDefinition
from annie.fields.services import add_field, change_field
from annie.files.layouts import Reading
from annie.files.layouts.field_proposals import proposed_choices, proposed_type
from annie.files.layouts.own_columns import ADD_CHOICE
from annie.files.tables import Fault, Table
from annie.imports.models import RememberedMapping, RememberedWord, Upload
from annie.records.own_fields import (
    HEADER_SUFFIX,
    HOLDER_LABELS,
    LONGEST_LABEL,
    PREFIX,
    TYPE_LABELS,
    WITH_CHOICES,
    Choice,
    FieldType,
    Holder,
    OwnField,
    new_key,
    with_choices,
)
from annie.tenancy.actor import Actor

# A header is mapped to one of these keys, in place of a column's, to make a field of it.
NEW_FIELD_KEYS = {f"new_{holder}_field": holder for holder in Holder}


def new_field_columns(holders: Sequence[Holder]) -> list[dict[str, Any]]:
    return [
        {"key": key, "title": f"New field on {holder}s", "required": False}
        for key, holder in NEW_FIELD_KEYS.items()
        if holder in holders
    ]


@dataclass(frozen=True)
class FieldAdditions:
    stored: Sequence[OwnField]
    fields: Sequence[OwnField]  # These are all the agency's fields, as they would be.
    mapping: Mapping[str, str]  # A new field's header leads to that field here.

    @classmethod
    def proposed(cls, upload: Upload, table: Table, stored: Sequence[OwnField]) -> "FieldAdditions":
        fields, mapping = list(stored), dict(upload.mapping or {})
        for position, header in enumerate(table.header):
            if holder := NEW_FIELD_KEYS.get(mapping.get(header, "")):
                cells, said = table.column(position), upload.new_fields.get(header, {})
                name = " ".join(header.removesuffix(HEADER_SUFFIX).split())
                label = said.get("label") or name[:LONGEST_LABEL].strip()
                key = new_key(label, {each.key for each in fields}, "field")
                type = FieldType(said.get("type") or proposed_type(cells))
                choices = proposed_choices(cells, type) if type in WITH_CHOICES else ()
                fields.append(with_choices(OwnField(key, label, holder, type), choices))
                mapping[header] = fields[-1].name
        return cls(stored, fields, mapping)

    def with_choices_from(self, reading: Reading[Any]) -> "FieldAdditions":
        added = [word for word in reading.words if word.answer == ADD_CHOICE]
        fields = [
            with_choices(field, [word.text for word in added if word.vocabulary == field.name])
            for field in self.fields
        ]
        return replace(self, fields=fields)

    def errors(self) -> list[Fault]:
        remedy = "Change the new field or the words, or leave the column out."
        return [
            Fault(column=header, message=fault, remedy=remedy)
            for header, field, _ in self._additions()
            for _, fault in definition_faults(field, self.fields)
        ]

    def described(self) -> list[dict[str, Any]]:
        return [
            {
                "header": header,
                "label": field.label,
                "holder": field.holder.value,
                "type": field.type.value,
                "about": f"{TYPE_LABELS[field.type]}, for {HOLDER_LABELS[field.holder].lower()}",
                "is_new": before is None,
                "choices": _added_labels(field, before),
            }
            for header, field, before in self._additions()
        ]

    def save(self, actor: Actor, kind: str) -> None:
        """The caller holds the lock. Keys are made in the same order as in the preview."""
        made = {}
        for header, field, before in self._additions():
            labels = _added_labels(field, before)
            if before:
                row = FieldDefinition.objects.get(key=field.key)
                choices = [*before.choices, *(Choice("", label) for label in labels)]
                change_field(actor=actor, field=row, choices=choices)
            else:
                definition: dict[str, Any] = {"holder": field.holder, "type": field.type}
                add_field(
                    actor=actor, label=field.label, choices=labels, headers=[header], **definition
                )
                made[header] = field.name
            RememberedWord.objects.filter(vocabulary=field.name, meaning=ADD_CHOICE).delete()
        # A header that is also one of Annie's own leads to the field only if that is remembered.
        for remembered in RememberedMapping.objects.filter(kind=kind) if made else ():
            remembered.mapping |= {h: key for h, key in made.items() if h in remembered.mapping}
            remembered.save()

    def _additions(self) -> Iterator[tuple[str, OwnField, OwnField | None]]:
        stored = {field.key: field for field in self.stored}
        headers = {key: header for header, key in self.mapping.items() if key.startswith(PREFIX)}
        for field in self.fields:
            if field != stored.get(field.key):
                yield headers[field.name], field, stored.get(field.key)


def _added_labels(field: OwnField, before: OwnField | None) -> list[str]:
    return [choice.label for choice in field.choices[len(before.choices) if before else 0 :]]
