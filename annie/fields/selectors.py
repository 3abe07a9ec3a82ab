from annie.fields.models import FieldDefinition
from annie.records.own_fields import Holder, OwnField


def own_fields(*holders: Holder, with_retired: bool = False) -> list[OwnField]:
    """Return the agency's fields on these holders, or on all, in its order. It takes one query."""
    rows = FieldDefinition.objects.all()
    if holders:
        rows = rows.filter(holder__in=holders)
    if not with_retired:
        rows = rows.filter(retired=False)
    return [row.as_field() for row in rows]
