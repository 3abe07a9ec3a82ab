"""The cases that the agency has lately received, which stand for those still to come."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta
from statistics import fmean

from django.db.models import QuerySet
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
from annie.placements.year import RECEIVED_ON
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


def most_recent(cases: QuerySet[Case], today: date) -> list[Case]:
    """Those of the last half year, whichever fiscal year they belong to, oldest first."""
    latest = list(cases.annotate(day=RECEIVED_ON).order_by("-day", "-pk")[:MOST])
    lately = sum(case.day >= today - RECENT for case in latest)
    return list(reversed(latest[: max(lately, FEWEST)]))


def recent_caseload(
    scorer: ScorerVersion | None, affiliates: Sequence[Affiliate], apart_from: Collection[int] = ()
) -> Caseload:
    """The recent cases, oldest first, except those tied to an affiliate not in `affiliates`."""
    others = Case.objects.exclude(status=Case.Status.CANCELLED).exclude(pk__in=apart_from)
    ties = {None, *(affiliate.pk for affiliate in affiliates)}
    cases = [case for case in most_recent(others, timezone.localdate()) if case.tied_to_id in ties]
    rows = Case.objects.filter(pk__in=[case.pk for case in cases])
    return build_caseload(cases, member_scores(scorer, rows, affiliates) if scorer else {})


def example_problem(
    fiscal_year: int,
    affiliates: Sequence[Affiliate],
    services: Sequence[Service],
    balances: Balances,
) -> matching.Problem:
    """The problem of placing the recent cases in what is left of the year, by the usual rules."""
    working = [each for each in affiliates if not each.retired]
    caseload = None
    # A scorer that cannot be read must not close the pages. Its own page says what is wrong.
    with suppress(Refused):
        caseload = recent_caseload(active_scorer(), working)
    caseload = caseload or recent_caseload(None, working)
    open_ = [each for each in working if balances[each.pk][PEOPLE].approved]
    caseload = _scored_at_all(caseload, open_)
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


def _scored_at_all(caseload: Caseload, affiliates: Sequence[Affiliate]) -> Caseload:
    """Give each case its own mean score at any affiliate that no recent case has a score for.

    Supplied scores leave out an affiliate that is new, but the cases still to come may go there.
    """
    scored = {place for scores in caseload.scores.values() for place in scores}
    missing = [str(each.pk) for each in affiliates if str(each.pk) not in scored]
    filled = {
        pk: scores | dict.fromkeys(missing, fmean(scores.values() or [0]))
        for pk, scores in caseload.scores.items()
    }
    return replace(caseload, scores=filled)
