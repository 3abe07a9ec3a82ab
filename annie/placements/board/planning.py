"""Prices for the rest of the year, from the cases that the agency has lately received."""

from dataclasses import replace

import matching
from annie.affiliates.models import PEOPLE
from annie.placements.board.board import Board
from annie.placements.board.floors import groups_so_far, with_what_is_owed
from annie.placements.board.problem import build_problem
from annie.placements.board.recent_cases import recent_caseload, with_agency_floor
from annie.placements.board.state import Position
from annie.placements.year import share_placed, still_expected
from matching.planning import Pacing, Plan, plan_round


def plan_for(board: Board) -> Plan | None:
    """The prices and pacing limits for this round, if it plans ahead and has scores.

    A lock or a move does not change them, so the last run's plan is reused where it can be.
    """
    if not board.rules.plan_ahead or not board.scored:
        return None
    if board.plan and board.run and board.run.basis == board.basis:
        return board.plan

    # The plan is for the year, so it ignores this round's locks and capacity changes.
    rules = with_agency_floor(board.rules)
    positions = dict.fromkeys(board.positions, Position())
    year = build_problem(board.facts, positions, {}, rules, personal=False)

    people = {each.id: board.facts.balances[int(each.id)][PEOPLE] for each in year.affiliates}
    capacity = {place: balance.approved or 0 for place, balance in people.items()}
    taken = {place: balance.placed + balance.held for place, balance in people.items()}
    fiscal_year = board.round.fiscal_year
    placing = sum(case.size for case in year.cases)
    # Retired affiliates count too, since the people whom they took are part of the year's total.
    everywhere = [balances[PEOPLE] for balances in board.facts.balances.values()]
    expected = still_expected(
        fiscal_year,
        capacity=sum(balance.approved or 0 for balance in everywhere),
        so_far=placing + sum(balance.placed + balance.held for balance in everywhere),
    )
    # A round that is more than a usual week's worth may bring each affiliate more.
    round_share = min(1, max(1 / 52, placing / max(1, sum(capacity.values()))))
    pacing = Pacing(share_placed(fiscal_year), capacity, taken, round_share=round_share)
    paced = pacing if rules.pacing else None
    recent = _recent(board, year)
    # A group with no case in this round still has a claim on the places that are left.
    groups = {(each.column, each.name): each.replace(case_ids=()) for each in recent.groups}
    groups |= {(each.column, each.name): each for each in year.groups}
    return plan_round(
        year.replace(groups=list(groups.values())) if year.groups else year,
        recent=recent.cases,
        expected_people=expected,
        pacing=paced,
        recent_groups=recent.groups,
        groups_so_far=groups_so_far(board) or (),
    )


def problem_with_plan(board: Board, plan: Plan) -> matching.Problem:
    """Apply the plan, except where people have set a least fill or a capacity for this round."""
    chosen = {str(affiliate_id) for affiliate_id, key in board.limits if key == PEOPLE}
    limits = {place: limit for place, limit in plan.limits.items() if place not in chosen}
    problem = plan.replace(limits={} if board.rules.min_fill else limits).apply(board.problem)
    so_far = groups_so_far(board)
    if so_far is not None and board.rules.group_floor and not plan.expected_people:
        # Nobody comes later to make up a shortfall, so the floors are met now if they can be.
        problem = with_what_is_owed(problem, board.rules.group_floor / 100, so_far)
    floored = [a.replace(lower=board.problem.affiliate(a.id).lower) for a in problem.affiliates]
    return problem.replace(affiliates=floored)


def _recent(board: Board, year: matching.Problem) -> matching.Problem:
    """The recent cases outside this round, oldest first."""
    affiliates = {int(each.id): board.facts.affiliates[int(each.id)] for each in year.affiliates}
    caseload = recent_caseload(board.round.scorer, list(affiliates.values()), board.positions)
    positions = dict.fromkeys(caseload.scores, Position())
    facts = replace(board.facts, caseload=caseload, affiliates=affiliates, anchors={})
    return build_problem(facts, positions, {}, board.rules, personal=False)
