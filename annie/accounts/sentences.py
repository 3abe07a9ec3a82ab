from annie.audit.models import Entry
from annie.audit.sentences import Say, subject, wording


@wording("agency.created", "Agency created")
def _created(entry: Entry, case_id: int | None) -> Say:
    return Say("created the agency")


@wording("agency.settings_changed", "Settings changed")
def _settings(entry: Entry, case_id: int | None) -> Say:
    changes = [
        f"{key.replace('_', ' ')} from {_shown(entry.before[key])} to {_shown(value)}"
        for key, value in entry.after.items()
    ]
    return Say("changed the settings: {}", "; ".join(changes))


@wording("member.added", "Member added")
def _added(entry: Entry, case_id: int | None) -> Say:
    return Say("added {} as {}", subject(entry), " and ".join(entry.after["roles"]))


def _shown(value: object) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    return ", ".join(value) if isinstance(value, list) else str(value or "none")
