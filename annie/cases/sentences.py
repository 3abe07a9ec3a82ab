from annie.audit.models import Entry
from annie.audit.sentences import Name, Ref, Say, namer, subject, wording
from annie.cases.models import Case
from annie.tenancy.actor import Actor
from annie.ui.templatetags.ui import counted


@namer("case")
def _cases(actor: Actor, ids: set[int]) -> dict[int, Name]:
    numbers = Case.objects.filter(pk__in=ids).values_list("pk", "number")
    return {pk: Name(f"case {number}") for pk, number in numbers}


@wording("cases.outlined", "Cases added from figures")
def _outlined(entry: Entry, case_id: int | None) -> Say:
    return Say("added {}, with figures and no members", _which(entry, case_id))


@wording("cases.outcomes_recorded", "Outcomes recorded")
def _outcomes(entry: Entry, case_id: int | None) -> Say:
    return Say("recorded outcomes for {}", _which(entry, case_id))


def _which(entry: Entry, case_id: int | None) -> Ref | str:
    """An entry about many cases has the agency as its object, and their `count`."""
    if case_id:
        return "this case"
    return subject(entry) if entry.object_type == "case" else counted(entry.after["count"], "case")
