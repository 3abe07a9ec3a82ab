from datetime import date

from django.utils.formats import date_format

from annie.audit.descriptions import Message, Ref, audit_message, plain_audit_message, subject
from annie.audit.models import Entry
from annie.audit.names import Name, name_by_field, name_lookup
from annie.cases.models import Case, OutcomeKind
from annie.cases.outcome_kinds import all_outcomes
from annie.cases.services.cancelling import WHY_WAITING
from annie.common.formatting import counted
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission

_ACCEPTED = {
    "capacity": "going over capacity",
    "support": "an unsupported need",
    "tie": "a broken tie",
    "cross_reference": "a broken cross-reference",
}


name_by_field(Case, "number", "case {}", link=("cases:detail", Permission.VIEW_CASES))


def case_message(action: str, label: str, pattern: str) -> None:
    """`pattern` names the case or cases, and may go on to name the entry's affiliate."""
    audit_message(action, label)(
        lambda entry, case_id: Message(
            pattern, case_or_count(entry, case_id), *_affiliate_ref(entry)
        )
    )


case_message("cases.outlined", "Cases added from figures", "added {}, with figures and no members")
case_message("cases.cancelled", "Cases cancelled", "cancelled {}")
case_message("cases.closed", "Cases closed", "closed {}")
case_message("cases.reopened", "Cases reopened", "reopened {}")
case_message("case.noted", "Note on a case", "wrote a note on {}")
case_message("case.viewed", "Case viewed", "opened the personal detail of {}")
case_message("cases.wishes_set", "Wishes changed", "changed the wishes of {}")
case_message("case.excluded", "Affiliate excluded", "recorded that {} must be kept from {}")
case_message("case.exclusion_lifted", "Exclusion lifted", "let {} go to {} again")


@name_lookup("outcomekind")
def _outcome_names(actor: Actor, ids: set[int]) -> dict[int, Name]:
    names = {each.key: f"“{each}”" for each in all_outcomes()}
    rows = OutcomeKind.objects.filter(pk__in=ids).values_list("pk", "key")
    return {pk: Name(names[key]) for pk, key in rows}


plain_audit_message("outcome.defined", "Outcome defined", "defined the outcome {}")
plain_audit_message("outcome.changed", "Outcome changed", "changed the outcome {}")
plain_audit_message("outcome.retired", "Outcome retired", "retired the outcome {}")
plain_audit_message("outcome.restored", "Outcome brought back", "brought back the outcome {}")
plain_audit_message("outcome.chosen", "Outcome chosen", "chose {} for new scorers to learn")


@audit_message("cases.outcomes_recorded", "Outcomes recorded")
def _outcomes_recorded(entry: Entry, case_id: int | None) -> Message:
    which = case_or_count(entry, case_id)
    if kind := entry.after.get("outcome_kind"):
        return Message("recorded answers to {} for {}", Ref("outcomekind", kind), which)
    return Message("recorded outcomes for {}", which)


@audit_message("cases.travel_set", "Travel date set")
def _travel(entry: Entry, case_id: int | None) -> Message:
    if entry.after["day"] is None:
        return Message("removed the travel date of {}", case_or_count(entry, case_id))
    return _dated("set the travel date of {} to {}", entry, case_id)


@audit_message("cases.flight_set", "Flight recorded")
def _flight(entry: Entry, case_id: int | None) -> Message:
    return Message("{} the flight of {}", entry.after["change"], case_or_count(entry, case_id))


@audit_message("cases.arrived", "Arrival recorded")
def _arrived(entry: Entry, case_id: int | None) -> Message:
    return _dated("recorded that {} arrived on {}", entry, case_id)


@audit_message("case.arrival_corrected", "Arrival corrected")
def _corrected(entry: Entry, case_id: int | None) -> Message:
    which, day = case_or_count(entry, case_id), entry.after["day"]
    if day is None:
        return Message("recorded that {} has not arrived after all", which)
    return Message(
        "corrected the arrival of {} from {} to {}", which, _day(entry.before["day"]), _day(day)
    )


@audit_message("cases.rebooked", "Cases rebooked")
def _rebooked(entry: Entry, case_id: int | None) -> Message:
    day = entry.after["day"]
    travel = f", to travel on {_day(day)}" if day else ""
    return Message(
        "rebooked {} at {}{}", case_or_count(entry, case_id), *_affiliate_ref(entry), travel
    )


@audit_message("cases.waiting_again", "Cases rebooked without a place")
def _waiting(entry: Entry, case_id: int | None) -> Message:
    why = WHY_WAITING[entry.after["why"]]
    return Message(
        "rebooked {} to wait for a round, because {}", case_or_count(entry, case_id), why
    )


@audit_message("cases.transferred", "Cases transferred")
def _transferred(entry: Entry, case_id: int | None) -> Message:
    accepted = " and ".join(_ACCEPTED[kind] for kind in entry.after["accepted"])
    reason = entry.after.get("reason", "")  # Entries from the first release have none.
    return Message(
        "transferred {} from {} to {}{}{}",
        case_or_count(entry, case_id),
        Ref("affiliate", entry.before["affiliate"]),
        *_affiliate_ref(entry),
        accepted and f", accepting {accepted}",
        reason and f". The reason was “{reason}”",
    )


@audit_message("case.tied", "Tie changed")
def _tied(entry: Entry, case_id: int | None) -> Message:
    pattern = "tied {} to {}" if entry.after["affiliate"] else "made {} a free case"
    return Message(pattern, case_or_count(entry, case_id), *_affiliate_ref(entry))


@audit_message("case.cross_referenced", "Cross-reference added")
def _linked(entry: Entry, case_id: int | None) -> Message:
    return Message("cross-referenced {} with {}", *_both(entry, case_id))


@audit_message("case.cross_reference_removed", "Cross-reference removed")
def _unlinked(entry: Entry, case_id: int | None) -> Message:
    return Message("removed the cross-reference of {} with {}", *_both(entry, case_id))


def case_or_count(entry: Entry, case_id: int | None) -> Ref | str:
    """An entry about many cases has the agency as its object, and their `count`."""
    if case_id:
        return "this case"
    return subject(entry) if entry.object_type == "case" else counted(entry.after["count"], "case")


def _both(entry: Entry, case_id: int | None) -> list[Ref | str]:
    ends = sorted((entry.object_id, entry.after["other"]), key=lambda pk: pk != case_id)
    return ["this case" if pk == case_id else Ref("case", pk) for pk in ends]


def _affiliate_ref(entry: Entry) -> list[Ref]:
    return [Ref("affiliate", entry.after["affiliate"])] if entry.after.get("affiliate") else []


def _dated(pattern: str, entry: Entry, case_id: int | None) -> Message:
    """`before` has the former fiscal year of each case whose year changed."""
    moved = str(case_id) in entry.before if case_id else bool(entry.before)
    tail = f", which counts towards fiscal year {entry.after['fiscal_year']}" if moved else ""
    return Message(pattern + "{}", case_or_count(entry, case_id), _day(entry.after["day"]), tail)


def _day(text: str | None) -> str:
    return date_format(date.fromisoformat(text)) if text else "no date"


@audit_message("cases.browsed", "Cases looked through")
def _browsed(entry: Entry, case_id: int | None) -> Message:
    if round_id := entry.after["round"]:
        return Message(
            "looked through the cases on {} {}", entry.after["where"], Ref("round", round_id)
        )
    return Message("looked through the cases on {}", entry.after["where"])
