"""A board as it stood at any entry, rebuilt from the trail."""

from dataclasses import replace

from annie.audit.selectors import entries_about
from annie.placements.board.board import Board
from annie.placements.board.facts import balances_from_json, load_facts
from annie.placements.board.state import State, patched, positions_in
from annie.placements.models import Round, Run
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission


def state_at(round_: Round, number: int | None = None) -> State:
    """The state after entry `number`, or after the last entry, rebuilt from the trail alone."""
    entries = entries_about(round_).order_by("number")
    state: State = {}
    for entry in entries if number is None else entries.filter(number__lte=number):
        state = patched(state, entry.after.get("board", {}))
    return state


def board_at(actor: Actor, round_: Round, number: int) -> Board:
    """Scores and capacity are those of the run then in force; cases are as they are today."""
    state = state_at(round_, number)
    facts = load_facts(round_, positions_in(state))
    if run := Run.objects.filter(pk=state.get("run", 0)).first():
        scores = {int(case["id"]): case["scores"] for case in run.problem["cases"]}
        scores = scores if run.summary["scored"] else {}
        caseload = replace(facts.caseload, scores=facts.scores | scores)
        room = balances_from_json(run.room, facts.affiliates.values(), facts.services)
        facts = replace(facts, caseload=caseload, balances={**facts.balances, **room})
    return Board(facts, state, personal=actor.can(Permission.VIEW_CASES))
