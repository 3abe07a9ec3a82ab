"""All that people and the solver can change about a board, as one flat mapping of plain JSON.

    seat:<case id>                      [affiliate id, locked, advised, recommended affiliate id]
    limit:<affiliate id>:<service key>  the most that this round may place there
    rules                               `RoundRules` as JSON
    run, baseline                       ids of the last run, and of the last with no human choice
    scoring                             [scorer id, how many times the round has been scored]

Every change is a patch, in which None removes a key. The trail holds each patch, so undo, replay
and the audit record are one mechanism. Stored trails depend on this format.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

from annie.placements.models import Round, Seat

State = dict[str, Any]
Patch = dict[str, Any]


class Position(NamedTuple):
    affiliate: int | None = None
    locked: bool = False
    advised: bool = False
    recommended: int | None = None

    @property
    def is_override(self) -> bool:
        if self.advised:
            return self.affiliate != self.recommended
        return self.affiliate is not None or self.locked


def seat_key(case_id: int) -> str:
    return f"seat:{case_id}"


def limit_key(affiliate_id: int, service_key: str) -> str:
    return f"limit:{affiliate_id}:{service_key}"


def seat_patch(positions: Mapping[int, Position]) -> Patch:
    return {seat_key(case_id): list(position) for case_id, position in positions.items()}


def case_ids_in(patch: Patch) -> list[int]:
    return [int(key[5:]) for key in patch if key.startswith("seat:")]


def positions_in(state: State) -> dict[int, Position]:
    return {
        int(key[5:]): Position(*value)
        for key, value in state.items()
        if key.startswith("seat:") and value is not None
    }


def limits_in(state: State) -> dict[tuple[int, str], int]:
    parts = ((key.split(":"), value) for key, value in state.items() if key.startswith("limit:"))
    return {(int(affiliate), service): value for (_, affiliate, service), value in parts}


def patched(state: State, patch: Patch) -> State:
    return {key: value for key, value in {**state, **patch}.items() if value is not None}


def effective(state: State, patch: Patch) -> Patch:
    """The part of a patch that changes something."""
    return {key: value for key, value in patch.items() if state.get(key) != value}


def read_state(round_: Round, positions: Mapping[int, Position]) -> State:
    pointers = {"rules": round_.rules, "run": round_.run_id, "baseline": round_.baseline_id}
    scoring = [round_.scorer_id, round_.scorings] if round_.scorer_id else None
    return patched({}, {**seat_patch(positions), **round_.limits, **pointers, "scoring": scoring})


def write_patch(round_: Round, state: State, patch: Patch) -> None:
    """Store `patch`, given the `state` before it."""
    positions = positions_in(patch)
    seats = Seat.objects.filter(round=round_)
    if gone := [case_id for case_id in case_ids_in(patch) if case_id not in positions]:
        seats.filter(case__in=gone).delete()
    Seat.objects.bulk_create(
        (
            Seat(
                round_id=round_.pk,
                case_id=case_id,
                affiliate_id=position.affiliate,
                locked=position.locked,
                advised=position.advised,
                recommended_id=position.recommended,
            )
            for case_id, position in positions.items()
        ),
        update_conflicts=True,
        unique_fields=["round", "case"],
        update_fields=["affiliate", "locked", "advised", "recommended"],
    )
    after = patched(state, patch)
    round_.rules = after["rules"]
    round_.limits = {key: value for key, value in after.items() if key.startswith("limit:")}
    round_.run_id, round_.baseline_id = after.get("run"), after.get("baseline")
    round_.scorer_id, round_.scorings = after.get("scoring", (None, 0))
    round_.version += 1
    round_.save(
        update_fields=["rules", "limits", "run", "baseline", "scorer", "scorings", "version"]
    )
