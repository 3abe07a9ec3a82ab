from annie.audit.models import Entry
from annie.audit.sentences import Say, wording
from annie.ui.templatetags.ui import counted


@wording("trail.checked", "Trail checked")
def _checked(entry: Entry, case_id: int | None) -> Say:
    if entry.after["broken_at"] is None:
        return Say(
            "checked the trail, and found {} whole",
            counted(entry.after["entries"], "entry,entries"),
        )
    return Say("checked the trail, and found it broken at entry {}", entry.after["broken_at"])


@wording("trail.checkpoint_exported", "Checkpoint exported")
def _exported(entry: Entry, case_id: int | None) -> Say:
    return Say("exported a checkpoint of the trail at entry {}", entry.after["length"])
