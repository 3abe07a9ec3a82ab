"""Prices for the rest of the year, from the cases that the agency has lately received."""

from dataclasses import replace
from datetime import timedelta

from django.db.models import F
from django.utils import timezone

import matching
from annie.affiliates.models import PEOPLE
from annie.cases.models import Case
from annie.placements.board.board import Board
from annie.placements.board.caseload import scored
from annie.placements.board.problem import build_problem
from annie.placements.board.state import Position
from annie.placements.year import share_placed, still_expected
from annie.scoring.scores import member_scores
from annie.tenancy.scope import current_agency
from matching.planning import Pacing, Plan, plan_round

RECENT = timedelta(days=183)
# Older cases make up the least, where half a year has brought fewer.
FEWEST, MOST = 100, 400


def plan_for(board: Board) -> Plan | None:
    """Without scores there is nothing to save places for. A lock or a move keeps the prices."""
    if not board.rules.plan_ahead or not board.scored:
        return None
    if board.plan and board.run and board.run.basis == board.basis:
        return board.plan

    # The year's own bounds: neither this round's locks nor its capacity changes outlast it.
    floor = min(int(current_agency().min_fill * 100), board.rules.max_fill)
    rules = replace(board.rules, min_fill=max(floor, board.rules.min_fill))
    positions = dict.fromkeys(board.positions, Position())
    year = build_problem(board.facts, positions, {}, rules, personal=False)

    people = {each.id: board.facts.room[int(each.id)][PEOPLE] for each in year.affiliates}
    capacity = {place: balance.approved or 0 for place, balance in people.items()}
    taken = {place: balance.placed + balance.held for place, balance in people.items()}
    fiscal_year = board.round.fiscal_year
    placing = sum(case.size for case in year.cases)
    so_far = sum(taken.values()) + placing
    # A round that is more than a usual week's worth may bring each affiliate more.
    round_share = min(1, max(1 / 52, placing / max(1, sum(capacity.values()))))
    pacing = Pacing(share_placed(fiscal_year), capacity, taken, round_share=round_share)
    return plan_round(
        year,
        recent=_recent(board, year),
        expected_people=still_expected(fiscal_year, capacity=sum(capacity.values()), so_far=so_far),
        pacing=pacing if rules.pacing else None,
    )


def planned(board: Board, plan: Plan) -> matching.Problem:
    """What people have set for this round, a least fill or a capacity, outranks the plan."""
    chosen = {str(affiliate_id) for affiliate_id, key in board.limits if key == PEOPLE}
    limits = {place: limit for place, limit in plan.limits.items() if place not in chosen}
    problem = plan.replace(limits={} if board.rules.min_fill else limits).apply(board.problem)
    return problem.replace(
        affiliates=[
            affiliate.replace(lower=board.problem.affiliate(affiliate.id).lower)
            for affiliate in problem.affiliates
        ]
    )


def _recent(board: Board, year: matching.Problem) -> list[matching.Case]:
    """Oldest first."""
    others = Case.objects.exclude(status=Case.Status.CANCELLED).exclude(pk__in=board.positions)
    latest = list(others.order_by(F("allocated_on").desc(nulls_last=True), "-pk")[:MOST])
    since = timezone.localdate() - RECENT
    lately = sum(case.allocated_on is None or case.allocated_on >= since for case in latest)
    cases = latest[: max(lately, FEWEST)][::-1]

    affiliates = {int(each.id): board.facts.affiliates[int(each.id)] for each in year.affiliates}
    members = {}
    if scorer := board.round.scorer:
        rows = Case.objects.filter(pk__in=[case.pk for case in cases])
        members = member_scores(scorer, rows, list(affiliates.values()))
    caseload = scored(cases, members)
    positions = {
        case.pk: Position()
        for case in cases
        if case.pk in caseload.scores and case.tied_to_id in (None, *affiliates)
    }
    facts = replace(board.facts, caseload=caseload, affiliates=affiliates, anchors={})
    return list(build_problem(facts, positions, {}, board.rules, personal=False).cases)
