from django.utils.text import get_text_list

from annie.audit.models import Entry
from annie.audit.sentences import Name, Ref, Say, namer, plain_wording, subject, wording
from annie.tenancy.actor import Actor
from annie.tenancy.pages import agency_url
from annie.tenancy.roles import Permission
from annie.transfers.kinds import KINDS
from annie.transfers.models import Import
from annie.transfers.wording import field_name
from annie.ui.templatetags.ui import counted


@wording("intake.added", "Cases added")
def _added(entry: Entry, case_id: int | None) -> Say:
    return Say("imported {}" if entry.channel == "import" else "added {}", _cases(entry, case_id))


@wording("intake.changed", "Case details changed")
def _changed(entry: Entry, case_id: int | None) -> Say:
    fields = get_text_list([field_name(name) for name in entry.after["fields"]], "and")
    return Say("changed the {} of {}", fields, _cases(entry, case_id))


@wording("intake.resized", "Size changed after placement")
def _resized(entry: Entry, case_id: int | None) -> Say:
    return Say(
        "changed the size of {} from {} to {}, after placement at {}",
        _cases(entry, case_id),
        entry.after["size_was"],
        entry.after["size"],
        Ref("affiliate", entry.after["affiliate"]),
    )


@wording("intake.arrived", "Past arrivals recorded")
def _arrived(entry: Entry, case_id: int | None) -> Say:
    return Say(
        "recorded the arrival of {} at {}, in fiscal year {}",
        _cases(entry, case_id),
        Ref("affiliate", entry.after["affiliate"]),
        entry.after["fiscal_year"],
    )


@wording("intake.outcomes", "Past outcomes recorded")
def _outcomes(entry: Entry, case_id: int | None) -> Say:
    return Say("recorded outcomes for {}", _cases(entry, case_id))


@wording("intake.cross_referenced", "Cross-references given with cases")
def _cross_referenced(entry: Entry, case_id: int | None) -> Say:
    return Say("added a cross-reference to {}", _cases(entry, case_id))


@wording("intake.scored", "Scores supplied")
def _scored(entry: Entry, case_id: int | None) -> Say:
    return Say("set the supplied scores of {}", _cases(entry, case_id))


@wording("export.made", "Export")
def _exported(entry: Entry, case_id: int | None) -> Say:
    facts = entry.after
    how = f"as {facts['format'].upper()} ({counted(facts['rows'], 'row')})"
    if entry.object_type == "agency":
        return Say("exported {} {}", facts["name"], how)
    return Say("exported {} of {} {}", facts["name"], subject(entry), how)


def _cases(entry: Entry, case_id: int | None) -> Ref | str:
    if entry.object_type == "case" and not case_id:
        return subject(entry)
    return "this case" if case_id else counted(entry.after["count"], "case")


@wording("import.uploaded", "File uploaded")
def _uploaded(entry: Entry, case_id: int | None) -> Say:
    return Say("uploaded a file for {}", subject(entry))


@wording("import.checked", "Import checked")
def _checked(entry: Entry, case_id: int | None) -> Say:
    if entry.after["state"] == Import.State.QUESTIONS:
        return Say("checked {}, which left questions open", subject(entry))
    errors = counted(entry.after["errors"], "error")
    return Say("checked {}: {}, {}", subject(entry), _counts(entry), errors)


@wording("import.committed", "Import committed")
def _committed(entry: Entry, case_id: int | None) -> Say:
    return Say("completed {}: {}", subject(entry), _counts(entry))


def _counts(entry: Entry) -> str:
    return ", ".join(f"{entry.after[key]:,} {key}" for key in ("new", "changed", "unchanged"))


plain_wording("import.read", "Import's file opened", "opened the file of {}")
plain_wording("import.source_chosen", "Import's sheet chosen", "chose the sheet or alphabet of {}")
plain_wording(
    "import.columns_confirmed", "Import's columns confirmed", "confirmed the columns of {}"
)
plain_wording("import.answered", "Import's questions answered", "said how to read the file of {}")
plain_wording("import.reopened", "Import checked again", "asked for {} to be checked again")
plain_wording("import.discarded", "Import discarded", "discarded {}")
plain_wording("import.expired", "Import expired", "discarded {}, which was left unfinished")


@namer("import")
def _imports(actor: Actor, ids: set[int]) -> dict[int, Name]:
    def name(each: Import) -> Name:
        may_open = actor.can(Permission.IMPORT_FILES) and actor.can(KINDS[each.kind].permission)
        url = agency_url("transfers:detail", each.pk) if may_open else ""
        return Name(f"import {each.pk} ({each.title.lower()})", url)

    return {each.pk: name(each) for each in Import.objects.filter(pk__in=ids)}
