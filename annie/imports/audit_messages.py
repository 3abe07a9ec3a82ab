from django.utils.text import get_text_list

from annie.audit.descriptions import Message, Ref, audit_message, plain_audit_message, subject
from annie.audit.models import Entry
from annie.audit.names import Name, name_lookup
from annie.common.formatting import counted
from annie.imports.field_labels import field_name
from annie.imports.kinds import KINDS
from annie.imports.models import Import
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission


@audit_message("intake.added", "Cases added")
def _added(entry: Entry, case_id: int | None) -> Message:
    return Message(
        "imported {}" if entry.channel == "import" else "added {}", _cases(entry, case_id)
    )


@audit_message("intake.changed", "Case details changed")
def _changed(entry: Entry, case_id: int | None) -> Message:
    fields = get_text_list([field_name(name) for name in entry.after["fields"]], "and")
    return Message("changed the {} of {}", fields, _cases(entry, case_id))


@audit_message("intake.resized", "Size changed after placement")
def _resized(entry: Entry, case_id: int | None) -> Message:
    return Message(
        "changed the size of {} from {} to {}, after placement at {}",
        _cases(entry, case_id),
        entry.after["size_was"],
        entry.after["size"],
        Ref("affiliate", entry.after["affiliate"]),
    )


@audit_message("intake.arrived", "Past arrivals recorded")
def _arrived(entry: Entry, case_id: int | None) -> Message:
    return Message(
        "recorded the arrival of {} at {}, in fiscal year {}",
        _cases(entry, case_id),
        Ref("affiliate", entry.after["affiliate"]),
        entry.after["fiscal_year"],
    )


def _about_cases(action: str, label: str, pattern: str) -> None:
    audit_message(action, label)(lambda entry, case_id: Message(pattern, _cases(entry, case_id)))


_about_cases("intake.outcomes", "Past outcomes recorded", "recorded outcomes for {}")
_about_cases(
    "intake.cross_referenced", "Cross-references given with cases", "added a cross-reference to {}"
)
_about_cases("intake.scored", "Scores supplied", "set the supplied scores of {}")


@audit_message("export.made", "Export")
def _exported(entry: Entry, case_id: int | None) -> Message:
    facts = entry.after
    how = f"as {facts['format'].upper()} ({counted(facts['rows'], 'row')})"
    if entry.object_type == "agency":
        return Message("exported {} {}", facts["name"], how)
    return Message("exported {} of {} {}", facts["name"], subject(entry), how)


def _cases(entry: Entry, case_id: int | None) -> Ref | str:
    if entry.object_type == "case" and not case_id:
        return subject(entry)
    return "this case" if case_id else counted(entry.after["count"], "case")


@audit_message("import.checked", "Import checked")
def _checked(entry: Entry, case_id: int | None) -> Message:
    if entry.after["state"] == Import.State.QUESTIONS:
        return Message("checked {}, which left questions open", subject(entry))
    errors = counted(entry.after["errors"], "error")
    return Message("checked {}: {}, {}", subject(entry), _counts(entry), errors)


@audit_message("import.committed", "Import committed")
def _committed(entry: Entry, case_id: int | None) -> Message:
    return Message("completed {}: {}", subject(entry), _counts(entry))


@audit_message("import.words_changed", "Remembered words changed")
def _words_changed(entry: Entry, case_id: int | None) -> Message:
    return Message("changed {}", counted(entry.after["count"], "remembered word"))


def _counts(entry: Entry) -> str:
    return ", ".join(f"{entry.after[key]:,} {key}" for key in ("new", "changed", "unchanged"))


plain_audit_message("import.uploaded", "File uploaded", "uploaded a file for {}")
plain_audit_message("import.read", "Import's file opened", "opened the file of {}")
plain_audit_message(
    "import.source_chosen", "Import's sheet chosen", "chose the sheet or alphabet of {}"
)
plain_audit_message(
    "import.columns_confirmed", "Import's columns confirmed", "confirmed the columns of {}"
)
plain_audit_message(
    "import.answered", "Import's questions answered", "said how to read the file of {}"
)
plain_audit_message(
    "import.words_explained", "Import's words explained", "said what words mean in {}"
)
plain_audit_message(
    "import.fields_described", "Import's new fields changed", "changed the new fields of {}"
)
plain_audit_message("import.reopened", "Import checked again", "asked for {} to be checked again")
plain_audit_message("import.discarded", "Import discarded", "discarded {}")
plain_audit_message("import.expired", "Import expired", "discarded {}, which was left unfinished")


@name_lookup("import")
def _imports(actor: Actor, ids: set[int]) -> dict[int, Name]:
    def name(each: Import) -> Name:
        may_open = actor.can(Permission.IMPORT_FILES) and actor.can(KINDS[each.kind].permission)
        url = agency_url("imports:detail", each.pk) if may_open else ""
        return Name(f"import {each.pk} ({each.title.lower()})", url)

    return {each.pk: name(each) for each in Import.objects.filter(pk__in=ids)}
