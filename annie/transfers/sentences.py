from django.utils.text import get_text_list

from annie.audit.models import Entry
from annie.audit.sentences import Ref, Say, subject, wording
from annie.transfers.field_names import field_name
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
