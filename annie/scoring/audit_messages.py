from annie.audit.descriptions import Message, Ref, audit_message, plain_audit_message, subject
from annie.audit.models import Entry
from annie.audit.names import name_by_field
from annie.common.formatting import counted
from annie.scoring.models import ScorerVersion, Series
from annie.tenancy.roles import Permission

_KIND = "scorerversion"


name_by_field(ScorerVersion, "number", "Scorer {}", ("scoring:detail", Permission.VIEW_SCORERS))
name_by_field(Series, "name", "the series “{}”")


@audit_message("scorer.trained", "Scorer trained")
def _trained(entry: Entry, case_id: int | None) -> Message:
    return Message("trained {} on {}", subject(entry), counted(entry.after["people"], "outcome"))


@audit_message("scorer.compared", "Scorers compared")
def _compared(entry: Entry, case_id: int | None) -> Message:
    return Message("compared {} with {}", subject(entry), Ref(_KIND, entry.after["with"]))


@audit_message("scorer.activated", "Scorer activated")
def _activated(entry: Entry, case_id: int | None) -> Message:
    if former := entry.before["active"]:
        return Message("activated {} in place of {}", subject(entry), Ref(_KIND, former))
    return Message("activated {}", subject(entry))


@audit_message("scorer.rolled_back", "Scorer rolled back")
def _rolled_back(entry: Entry, case_id: int | None) -> Message:
    earlier = entry.after["active"]
    to = Ref(_KIND, earlier) if earlier else "no scorer"
    return Message("rolled back from {} to {}", subject(entry), to)


@audit_message("scorer.drifted", "Drift found or cleared")
def _drifted(entry: Entry, case_id: int | None) -> Message:
    if count := entry.after["warnings"]:
        return Message("found {} of drift for {}", counted(count, "sign"), subject(entry))
    return Message("found no more signs of drift for {}", subject(entry))


@audit_message("series.imported", "Economic series imported")
def _imported(entry: Entry, case_id: int | None) -> Message:
    return Message("imported {} of {}", counted(entry.after["figures"], "figure"), subject(entry))


plain_audit_message("series.removed", "Economic series removed", "removed economic {}")
