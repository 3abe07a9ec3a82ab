"""How the trail words each action on a round."""

from typing import Any

from annie.affiliates.models import PEOPLE
from annie.audit.descriptions import Message, Ref, audit_message, plain_audit_message, subject
from annie.audit.models import Entry
from annie.audit.names import name_by_field
from annie.cases.audit_messages import case_message
from annie.common.formatting import counted, signed
from annie.placements.board.state import Position, case_ids_in, limits_in, seat_key
from annie.placements.models import Round
from annie.placements.rules import RoundRules
from annie.tenancy.roles import Permission

_BROKEN = {
    "overfill": "goes over capacity at {}",
    "underfill": "leaves {} below its least fill",
    "average_size": "brings the average case size too low at {}",
    "unsupported": "breaks a support at {}",
    "excluded": "breaks an exclusion from {}",
    "unscored": "has no score at {}",
    "tie": "breaks a tie by choosing {}",
}
_ACTS = {
    "moved": "a move",
    "unplaced": "an unplacing",
    "locked": "a lock",
    "unlocked": "an unlock",
    "locked_all": "locking an affiliate",
    "unlocked_all": "unlocking an affiliate",
    "capacity_changed": "a capacity change",
    "rules_changed": "a rule change",
    "restored": "going back to the recommendation",
    "optimised": "an optimisation",
}


name_by_field(Round, "name", "“{}”", link=("placements:review", Permission.VIEW_ROUNDS))


def _join(messages: list[Message]) -> Message:
    pattern = "".join(message.pattern for message in messages)
    return Message(pattern, *(part for message in messages for part in message.parts))


def _place(affiliate_id: int | None) -> Any:
    return Ref("affiliate", affiliate_id) if affiliate_id else "the unplaced tray"


def _cases(entry: Entry) -> Message:
    others = len(case_ids_in(entry.after["board"])) - 1
    also = f" and {counted(others, 'cross-referenced case')}" if others > 0 else ""
    return Message("{}{}", Ref("case", entry.after["case"]), also)


def _expected(entry: Entry, for_first_kind: str, figure: str) -> Message:
    kind = entry.after.get("outcome_kind")
    return Message(
        ". Expected {}: {}", Ref("outcomekind", kind) if kind else for_first_kind, figure
    )


def _with_effect(entry: Entry, *messages: Message) -> Message:
    """Adds what Annie had recommended, the change in score and any rule broken."""
    after, parts = entry.after, list(messages)
    if after.get("advised") and after["recommended"] != after["to"]:
        parts.append(Message(". Annie had recommended {}", _place(after["recommended"])))
    if after["score_change"]:
        parts.append(_expected(entry, "employment", signed(after["score_change"])))
    for kind, affiliate_id in after["broken"][:5]:
        if kind in _BROKEN:
            parts.append(Message(f". This {_BROKEN[kind]}", Ref("affiliate", affiliate_id)))
    return _join(parts)


def _seat(entry: Entry, case_id: int | None) -> Position | None:
    stored = entry.after["board"].get(seat_key(case_id)) if case_id else None
    return Position(*stored) if stored else None


def _where_it_left(entry: Entry, case_id: int | None) -> Message:
    seat = _seat(entry, case_id)
    return Message(", which put this case in {}", _place(seat.affiliate)) if seat else Message("")


@audit_message("round.opened", "Round opened")
def _opened(entry: Entry, case_id: int | None) -> Message:
    count = counted(len(case_ids_in(entry.after["board"])), "case")
    return Message("opened {} with {}", subject(entry), "this case in it" if case_id else count)


@audit_message("round.cases_added", "Cases added to a round")
def _added(entry: Entry, case_id: int | None) -> Message:
    count = counted(len(case_ids_in(entry.after["board"])), "case")
    return Message("added {} to {}", "this case" if case_id else count, subject(entry))


@audit_message("round.cases_removed", "Cases taken out of a round")
def _removed(entry: Entry, case_id: int | None) -> Message:
    ids = case_ids_in(entry.after["board"])
    which = Ref("case", case_id or ids[0]) if case_id or len(ids) == 1 else f"{len(ids)} cases"
    return Message("took {} out of {}", which, subject(entry))


@audit_message("round.moved", "Case moved")
@audit_message("round.unplaced", "Case unplaced")
def _moved(entry: Entry, case_id: int | None) -> Message:
    origin, to = _place(entry.after["origin"]), _place(entry.after["to"])
    return _with_effect(
        entry,
        Message("moved "),
        _cases(entry),
        Message(" from {} to {} in {}", origin, to, subject(entry)),
    )


@audit_message("round.locked", "Case locked")
@audit_message("round.unlocked", "Case unlocked")
def _locked(entry: Entry, case_id: int | None) -> Message:
    verb = entry.action.removeprefix("round.")
    return _with_effect(
        entry,
        Message("{} ", verb),
        _cases(entry),
        Message(" at {} in {}", _place(entry.after["to"]), subject(entry)),
    )


@audit_message("round.locked_all", "All at an affiliate locked")
@audit_message("round.unlocked_all", "All at an affiliate unlocked")
def _locked_all(entry: Entry, case_id: int | None) -> Message:
    verb = entry.action.removeprefix("round.").removesuffix("_all")
    return Message("{} every case at {} in {}", verb, _place(entry.after["to"]), subject(entry))


@audit_message("round.capacity_changed", "Round's capacity changed")
def _capacity(entry: Entry, case_id: int | None) -> Message:
    parts = [Message("changed what {} may place at {}", subject(entry), _place(entry.after["to"]))]
    for (_, key), limit in limits_in(entry.after["board"]).items():
        usual = entry.after["usual"][key]
        service = PEOPLE if key == PEOPLE else Ref("service", int(key))
        now = "back to the usual" if limit is None else f"up to {limit}"
        parts.append(
            Message("; {}: {} (usually {})", service, now, "no limit" if usual is None else usual)
        )
    return _with_effect(entry, *parts)


@audit_message("round.rules_changed", "Round's rules changed")
def _rules(entry: Entry, case_id: int | None) -> Message:
    before, after = (
        RoundRules.from_json(side["board"]["rules"]) for side in (entry.before, entry.after)
    )
    changes = "; ".join(
        f"{title.lower()} from “{old}” to “{new}”"
        for title, (old, new) in after.changes_from(before).items()
    )
    return _with_effect(entry, Message("changed the rules of {}: {}", subject(entry), changes))


@audit_message("round.rescored", "Round rescored")
def _rescored(entry: Entry, case_id: int | None) -> Message:
    scorer = Ref("scorerversion", entry.after["board"]["scoring"][0])
    cases = counted(entry.after["count"], "case")
    return _with_effect(entry, Message("scored {} of {} with {}", cases, subject(entry), scorer))


@audit_message("forecast.changed", "Forecast changed")
def _forecast(entry: Entry, case_id: int | None) -> Message:
    people = entry.after["people"]
    figure = "Annie's own" if people is None else counted(people, "person,people")
    return Message("set the forecast for fiscal year {} to {}", entry.after["fiscal_year"], figure)


@audit_message("round.optimised", "Round optimised")
def _optimised(entry: Entry, case_id: int | None) -> Message:
    if seat := _seat(entry, case_id):
        return Message(
            "optimised {}. Annie recommended {}", subject(entry), _place(seat.recommended)
        )
    parts = [
        Message(
            "optimised {}, which moved {}", subject(entry), counted(entry.after["moved"], "case")
        )
    ]
    if kept_moves := entry.after.get("kept"):
        parts.append(Message(" and kept {}", counted(kept_moves, "hand move")))
    if entry.after["expected_employed"] is not None:
        parts.append(_expected(entry, "employed", f"{entry.after['expected_employed']:.2f}"))
    if wishing := entry.after.get("with_wishes"):
        parts.append(Message(". It weighed the wishes of {}", counted(wishing, "case")))
        if (keep := entry.after["keep"]) is not None:
            parts.append(Message(", keeping {}% of the best score", keep))
    if entry.after["status"] != "optimal":
        parts.append(Message(". It stopped before the best answer was proven"))
    return _join(parts)


@audit_message("round.unsolved", "Round could not be optimised")
def _unsolved(entry: Entry, case_id: int | None) -> Message:
    why = (
        "no placement meets its rules"
        if entry.after["status"] == "infeasible"
        else "it stopped first"
    )
    return Message("tried to optimise {}, but {}", subject(entry), why)


@audit_message("round.restored", "Back to the recommendation")
def _restored(entry: Entry, case_id: int | None) -> Message:
    return _with_effect(
        entry,
        Message("put {} back to the recommendation", subject(entry)),
        _where_it_left(entry, case_id),
    )


@audit_message("round.undone", "Act undone")
@audit_message("round.redone", "Act redone")
def _undone_or_redone(entry: Entry, case_id: int | None) -> Message:
    verb = "undid" if entry.action == "round.undone" else "redid"
    what = _ACTS.get(entry.after["of"].removeprefix("round."), "a change")
    ids = case_ids_in(entry.after["board"])
    which = Message(" of {}", Ref("case", ids[0])) if len(ids) == 1 else Message("")
    return _with_effect(
        entry,
        Message("{} {}", verb, what),
        which,
        Message(" in {}", subject(entry)),
        _where_it_left(entry, case_id),
    )


@audit_message("round.override_explained", "Reason given")
def _explained(entry: Entry, case_id: int | None) -> Message:
    after = entry.after
    what = {
        "placement": Message("placing {} by hand", Ref("case", after["case"])),
        "capacity": Message("the capacity change at {}", Ref("affiliate", after["affiliate"])),
        "rules": Message("the rule change"),
    }[after["kind"]]
    reason = Message("gave the reason “{}” for ", after["reason"] or "none")
    return _join([reason, what, Message(" in {}", subject(entry))])


@audit_message("round.submitted", "Round submitted")
def _submitted(entry: Entry, case_id: int | None) -> Message:
    overrides = counted(entry.after["overrides"], "override")
    return _join([Message("submitted {} with {}", subject(entry), overrides), *_floors(entry)])


def _floors(entry: Entry) -> list[Message]:
    missed = entry.after.get("floors_missed")
    below = "group was below its floor,groups were below their floors"
    return [Message(". {}", counted(missed, below))] if missed else []


@audit_message("round.approved", "Round approved")
def _approved(entry: Entry, case_id: int | None) -> Message:
    after, parts = entry.after, [Message("approved {}", subject(entry))]
    if not case_id:
        parts.append(Message(", placing {}", counted(after["placed_people"], "person,people")))
    elif place := after["placements"].get(str(case_id)):
        parts.append(Message(", placing this case at {}", _place(place)))
    else:
        parts.append(Message(", leaving this case for a later round"))
    if after["overfill"]:
        parts.append(Message(", and accepted going over capacity"))
    if after["own_submission"]:
        parts.append(Message(". It was their own submission, which this agency allows"))
    # Entries from the first release lack this key.
    if own := after.get("own_overrides"):
        seen = ", and acknowledged that" if after["acknowledged"] else ""
        parts.append(
            Message(". They made {} of the round's overrides themselves{}", len(own), seen)
        )
    return _join([*parts, *_floors(entry)])


plain_audit_message(
    "round.trade_off_worked_out", "Trade-off worked out", "weighed wishes against the score in {}"
)
plain_audit_message("round.returned", "Round returned", "returned {}")
plain_audit_message("round.taken_back", "Round taken back", "took back {} before it was decided")
plain_audit_message("round.discarded", "Round discarded", "discarded {}")

case_message("objection.recorded", "Objection recorded", "recorded an objection by {} to {}")
case_message("objection.upheld", "Objection upheld", "upheld the objection by {} to {}")
case_message(
    "objection.not_upheld", "Objection not upheld", "did not uphold the objection by {} to {}"
)
