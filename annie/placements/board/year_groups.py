"""How each group has fared in the rounds of a fiscal year that have been approved."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from django.db.models import Q
from django.db.models.functions import Coalesce

import matching
from annie.cases.models import Case
from annie.placements.board.caseload import build_caseload
from annie.placements.board.facts import Facts
from annie.placements.board.problem import as_id, build_problem
from annie.placements.board.state import Position
from annie.placements.models import Round, Seat
from annie.placements.rules import RoundRules


def groups_in_year(
    facts: Facts, rules: RoundRules, apart_from: Collection[int] = ()
) -> tuple[matching.GroupResult, ...]:
    """Judge each case where it now is, by the scores on which its last round was decided.

    A case that still waits scores zero. The year, the outcome and the affiliates are those of
    `facts`, whose `group_names` learns the groups' names.
    """
    year = facts.round.fiscal_year
    placed = Q(case__status__in=Case.SPENDS_CAPACITY, case__fiscal_year=year)
    predicting = Coalesce("round__scorer__outcome_key", "round__outcome_key")
    seats = Seat.objects.alias(predicting=predicting).filter(
        placed | Q(case__status=Case.Status.RECEIVED),
        predicting=facts.round.outcome.key,
        round__state=Round.State.APPROVED,
        round__fiscal_year=year,
        closing_scores__isnull=False,
    )
    oldest_first = seats.order_by("round__decided_at", "pk")
    scores: dict[int, Any] = dict(oldest_first.values_list("case", "closing_scores"))
    cases, positions = [], {}
    for case in Case.objects.filter(pk__in=seats.values("case")).order_by("pk"):
        place = case.affiliate_id if case.status in Case.SPENDS_CAPACITY else None
        # A transfer may have taken it to an affiliate for which it was never scored.
        if case.pk not in apart_from and (place is None or str(place) in scores.get(case.pk, ())):
            cases.append(case)
            positions[case.pk] = Position(place)
    caseload = replace(build_caseload(cases, {}), scores=scores)
    earlier = replace(facts, caseload=caseload, anchors={})
    problem = build_problem(earlier, positions, {}, rules, personal=False)
    placements = {str(pk): as_id(position.affiliate) for pk, position in positions.items()}
    return tuple(matching.check(problem, placements).groups)
