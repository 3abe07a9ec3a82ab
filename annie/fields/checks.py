"""What makes a field's definition unfit to store. An import's preview asks this too."""

from collections.abc import Iterable, Iterator

from annie.records.field_types import SEPARATOR, is_plain_text
from annie.records.own_fields import (
    LONGEST_LABEL,
    MOST_CHOICES,
    WITH_CHOICES,
    FieldType,
    Holder,
    OwnField,
    folded,
)

MOST_FIELDS = 100


def definition_faults(field: OwnField, fields: Iterable[OwnField]) -> Iterator[tuple[str, str]]:
    """Yield each part that is wrong, with why. `fields` are all the agency's, even retired."""
    if not (is_plain_text(field.label, LONGEST_LABEL) and folded(field.label)):
        yield "label", f"A field needs a name of 1 to {LONGEST_LABEL} characters."
    others = [each for each in fields if each.key != field.key]
    if not field.retired and sum(not each.retired for each in others) >= MOST_FIELDS:
        yield "label", f"An agency can use {MOST_FIELDS} fields at most. Retire one first."
    for other in others:
        # Members and cases share one file, so their fields cannot share a name.
        same_file = (other.holder == Holder.AFFILIATE) == (field.holder == Holder.AFFILIATE)
        if same_file and folded(other.label) == folded(field.label):
            remedy = " It is retired, and can be restored." * other.retired
            yield "label", f"There is already a field “{other.label}”.{remedy}"
    if fault := _choices_fault(field):
        yield "choices", fault


def _choices_fault(field: OwnField) -> str | None:
    if field.type not in WITH_CHOICES:
        return "This type of field has no choices." if field.choices else None
    if not 0 < len(field.choices) <= MOST_CHOICES:
        return f"This type of field needs from 1 to {MOST_CHOICES} choices."
    seen = set()
    for label in field.choice_labels.values():
        if not (is_plain_text(label, LONGEST_LABEL) and folded(label)):
            return f"Each choice needs a name of 1 to {LONGEST_LABEL} characters."
        if field.type == FieldType.CHOICES and SEPARATOR in label:
            return f"“{label}” has a semicolon, which stands between choices in a file."
        if folded(label) in seen:
            return f"“{label}” is among the choices twice."
        seen.add(folded(label))
    return None
