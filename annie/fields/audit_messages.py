from annie.audit.descriptions import Message, audit_message, plain_audit_message, subject
from annie.audit.models import Entry
from annie.audit.names import name_by_field
from annie.fields.models import FieldDefinition

_PARTS = {
    "label": "its name",
    "choices": "its choices",
    "headers": "its headers in files",
    "listed": "whether lists show it",
    "retired": "whether it is retired",
}

name_by_field(FieldDefinition, "label", "the field “{}”")

plain_audit_message("field.added", "Field added", "added {}")
plain_audit_message("field.moved", "Field moved", "changed the place of {}")


@audit_message("field.changed", "Field changed")
def _changed(entry: Entry, case_id: int | None) -> Message:
    if entry.after["parts"] == ["retired"]:
        return Message("retired {}" if entry.after["retired"] else "restored {}", subject(entry))
    return Message(
        "changed {}: {}", subject(entry), ", ".join(map(_PARTS.__getitem__, entry.after["parts"]))
    )
