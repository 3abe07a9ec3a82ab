from annie.audit.descriptions import Message, audit_message
from annie.audit.models import Entry
from annie.common.formatting import counted


@audit_message("trail.checked", "Trail checked")
def _checked(entry: Entry, case_id: int | None) -> Message:
    if entry.after["broken_at"] is None:
        entries = counted(entry.after["entries"], "entry,entries")
        return Message("checked the trail, and found {} whole", entries)
    return Message("checked the trail, and found it broken at entry {}", entry.after["broken_at"])


@audit_message("trail.checkpoint_exported", "Checkpoint exported")
def _exported(entry: Entry, case_id: int | None) -> Message:
    return Message("exported a checkpoint of the trail at entry {}", entry.after["length"])
