"""The cases that the agency has lately received, which stand for those still to come."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta

from django.db.models import F
from django.utils import timezone

import matching
from annie.affiliates.models import PEOPLE, Affiliate, Service
from annie.cases.ledger import Balances
from annie.cases.models import Case
from annie.common.errors import Refused
from annie.placements.board.caseload import Caseload, build_caseload
from annie.placements.board.facts import Facts
from annie.placements.board.problem import build_problem
from annie.placements.board.state import Position
from annie.placements.models import Round
from annie.placements.rules import RoundRules
from annie.scoring.models import ScorerVersion
from annie.scoring.scores import member_scores
from annie.scoring.selectors import active_scorer
from annie.tenancy.scope import current_agency

RECENT = timedelta(days=183)
# If the last half year brought fewer than FEWEST cases, older ones make up the number.
FEWEST, MOST = 100, 400


def with_agency_floor(rules: RoundRules) -> RoundRules:
    """The year is steered to the agency's least fill, whether or not one round must reach it."""
    floor = min(int(current_agency().min_fill * 100), rules.max_fill)
    return replace(rules, min_fill=max(floor, rules.min_fill))


def recent_caseload(
    scorer: ScorerVersion | None, affiliates: Sequence[Affiliate], apart_from: Collection[int] = ()
) -> Caseload:
    """The recent cases, oldest first, except those tied to an affiliate not in `affiliates`."""
    others = Case.objects.exclude(status=Case.Status.CANCELLED).exclude(pk__in=apart_from)
    latest = list(others.order_by(F("allocated_on").desc(nulls_last=True), "-pk")[:MOST])
    since = timezone.localdate() - RECENT
    lately = sum(case.allocated_on is None or case.allocated_on >= since for case in latest)
    ties = {None, *(affiliate.pk for affiliate in affiliates)}
    cases = [case for case in latest[: max(lately, FEWEST)][::-1] if case.tied_to_id in ties]
    rows = Case.objects.filter(pk__in=[case.pk for case in cases])
    return build_caseload(cases, member_scores(scorer, rows, affiliates) if scorer else {})


def example_problem(
    fiscal_year: int,
    affiliates: Sequence[Affiliate],
    services: Sequence[Service],
    balances: Balances,
) -> matching.Problem:
    """The problem of placing the recent cases in what is left of the year, by the usual rules."""
    working = [each for each in affiliates if each.status != Affiliate.Status.RETIRED]
    caseload = None
    # A scorer that cannot be read must not close the pages. Its own page says what is wrong.
    with suppress(Refused):
        caseload = recent_caseload(active_scorer(), working)
    caseload = caseload or recent_caseload(None, working)
    scored = {int(place) for scores in caseload.scores.values() for place in scores}
    if any(balances[each.pk][PEOPLE].approved and each.pk not in scored for each in working):
        # Supplied scores that leave an affiliate out say nothing of the cases still to come.
        caseload = replace(caseload, scores={}, member_scores={})
    facts = Facts(
        round=Round(fiscal_year=fiscal_year, created_at=timezone.now()),
        caseload=caseload,
        affiliates={each.pk: each for each in working},
        services=list(services),
        balances=balances,
        anchors={},
        forecast=None,
    )
    positions = dict.fromkeys(caseload.scores or caseload.cases, Position())
    rules = with_agency_floor(RoundRules.usual(current_agency()))
    return build_problem(facts, positions, {}, rules, personal=False)
