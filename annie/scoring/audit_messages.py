from annie.audit.descriptions import (
    Message,
    Name,
    Ref,
    audit_message,
    name_lookup,
    plain_audit_message,
    subject,
)
from annie.audit.models import Entry
from annie.common.formatting import counted
from annie.scoring.models import ScorerVersion, Series
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.roles import Permission

_KIND = "scorerversion"


@name_lookup(_KIND)
def _scorers(actor: Actor, ids: set[int]) -> dict[int, Name]:
    linked = actor.can(Permission.VIEW_SCORERS)
    return {
        version.pk: Name(str(version), agency_url("scoring:detail", version.pk) if linked else "")
        for version in ScorerVersion.objects.filter(pk__in=ids)
    }


@name_lookup("series")
def _series(actor: Actor, ids: set[int]) -> dict[int, Name]:
    rows = Series.objects.filter(pk__in=ids).values_list("pk", "name")
    return {pk: Name(f"the series “{name}”") for pk, name in rows}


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
