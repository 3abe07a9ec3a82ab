from annie.audit.models import Entry
from annie.audit.sentences import Name, Ref, Say, namer, plain_wording, subject, wording
from annie.scoring.models import ScorerVersion, Series
from annie.tenancy.actor import Actor
from annie.tenancy.pages import agency_url
from annie.tenancy.roles import Permission
from annie.ui.templatetags.ui import counted

_KIND = "scorerversion"


@namer(_KIND)
def _scorers(actor: Actor, ids: set[int]) -> dict[int, Name]:
    linked = actor.can(Permission.VIEW_SCORERS)
    return {
        version.pk: Name(str(version), agency_url("scoring:detail", version.pk) if linked else "")
        for version in ScorerVersion.objects.filter(pk__in=ids)
    }


@namer("series")
def _series(actor: Actor, ids: set[int]) -> dict[int, Name]:
    rows = Series.objects.filter(pk__in=ids).values_list("pk", "name")
    return {pk: Name(f"the series “{name}”") for pk, name in rows}


@wording("scorer.trained", "Scorer trained")
def _trained(entry: Entry, case_id: int | None) -> Say:
    return Say("trained {} on {}", subject(entry), counted(entry.after["people"], "outcome"))


@wording("scorer.compared", "Scorers compared")
def _compared(entry: Entry, case_id: int | None) -> Say:
    return Say("compared {} with {}", subject(entry), Ref(_KIND, entry.after["with"]))


@wording("scorer.activated", "Scorer activated")
def _activated(entry: Entry, case_id: int | None) -> Say:
    if former := entry.before["active"]:
        return Say("activated {} in place of {}", subject(entry), Ref(_KIND, former))
    return Say("activated {}", subject(entry))


@wording("scorer.rolled_back", "Scorer rolled back")
def _rolled_back(entry: Entry, case_id: int | None) -> Say:
    earlier = entry.after["active"]
    to = Ref(_KIND, earlier) if earlier else "no scorer"
    return Say("rolled back from {} to {}", subject(entry), to)


@wording("scorer.drifted", "Drift found or cleared")
def _drifted(entry: Entry, case_id: int | None) -> Say:
    if count := entry.after["warnings"]:
        return Say("found {} of drift for {}", counted(count, "sign"), subject(entry))
    return Say("found no more signs of drift for {}", subject(entry))


@wording("series.imported", "Economic series imported")
def _imported(entry: Entry, case_id: int | None) -> Say:
    return Say("imported {} of {}", counted(entry.after["figures"], "figure"), subject(entry))


plain_wording("series.removed", "Economic series removed", "removed economic {}")
