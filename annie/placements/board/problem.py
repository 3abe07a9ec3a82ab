"""A board in the terms of the matching library, where ids are primary keys as text."""

from collections import defaultdict
from collections.abc import Mapping

from django.utils import timezone

import matching
from annie.affiliates.models import PEOPLE, Affiliate
from annie.cases.models import Case, Exclusion
from annie.cases.needs import need, unmet_supports
from annie.placements.board.facts import Facts
from annie.placements.board.state import Position
from annie.placements.rules import RoundRules
from annie.records.rules import SOME_NEEDS
from annie.tenancy.scope import current_agency

_UNSUPPORTED = Exclusion.Cause.UNSUPPORTED.value
_SUPPORTS = (
    "pk",
    "languages",
    "nationalities",
    "medical_needs",
    "single_parents",
    "large_families",
)


def as_id(pk: int | None) -> str | None:
    return None if pk is None else str(pk)


def as_pk(text: str | None) -> int | None:
    return None if text is None else int(text)


def build_problem(
    facts: Facts,
    positions: Mapping[int, Position],
    limits: Mapping[tuple[int, str], int],
    rules: RoundRules,
    *,
    personal: bool,
) -> matching.Problem:
    """Without `personal` it names no need, and may be stored or shown to an auditor."""
    cases = [case for case in facts.cases.values() if case.pk in positions]
    named = {position.affiliate for position in positions.values()}
    named.update(_tie(facts, case) for case in cases)
    affiliates = [
        affiliate
        for affiliate in facts.affiliates.values()
        if affiliate.pk in facts.room
        and (affiliate.status != Affiliate.Status.RETIRED or affiliate.pk in named)
    ]
    key = (
        (rules.supports, personal, current_agency().large_family_size, current_agency().time_zone),
        tuple(case.pk for case in cases),
        repr([[getattr(affiliate, name) for name in _SUPPORTS] for affiliate in affiliates]),
        tuple((s.key, s.name, s.rule, s.age_from, s.age_to) for s in facts.services),
        tuple(sorted(facts.anchors.items())),
    )
    built = facts.caseload.built
    if key not in built:
        places = {affiliate.pk: (str(affiliate.pk), affiliate) for affiliate in affiliates}
        built[key] = [_case(facts, case, places, rules, personal) for case in cases]
    groups = defaultdict(list)
    for case in cases:
        if case.group:
            groups[case.group].append(str(case.pk))
    return matching.Problem(
        cases=built[key],
        affiliates=[_affiliate(facts, affiliate, limits, rules) for affiliate in affiliates],
        cross_references=list(groups.values()),
        locks={str(pk): as_id(each.affiliate) for pk, each in positions.items() if each.locked},
        **rules.arguments_for(matching.Problem),
    )


def usual_limit(
    facts: Facts, affiliate: Affiliate, service_key: str, rules: RoundRules
) -> int | None:
    """What is left for this round, after earlier placements and other rounds' boards."""
    if service_key == PEOPLE and not affiliate.takes_cases and facts.round.closing_room is None:
        return 0
    balance = facts.room[affiliate.pk][service_key]
    if balance.approved is None:
        return None
    ceiling = matching.upper_bound(balance.approved, rules.upper_share)
    return max(0, ceiling - balance.placed - balance.held)


def _affiliate(
    facts: Facts, affiliate: Affiliate, limits: Mapping[tuple[int, str], int], rules: RoundRules
) -> matching.Affiliate:
    upper = {}
    for service in facts.services:
        limit = usual_limit(facts, affiliate, service.key, rules)
        if affiliate.takes_cases:
            limit = limits.get((affiliate.pk, service.key), limit)
        if limit is not None:
            upper[service.name] = limit
    people = facts.room[affiliate.pk][PEOPLE]
    short = (
        matching.lower_bound(people.approved or 0, rules.lower_share) - people.placed - people.held
    )
    return matching.Affiliate(
        id=str(affiliate.pk),
        name=affiliate.name,
        upper=upper,
        lower={PEOPLE: short} if short > 0 and affiliate.takes_cases else {},
        **rules.arguments_for(matching.Affiliate),
    )


def _case(
    facts: Facts,
    case: Case,
    places: Mapping[int, tuple[str, Affiliate]],
    rules: RoundRules,
    personal: bool,
) -> matching.Case:
    agency = current_agency()
    causes = facts.caseload.exclusions.get(case.pk, {})
    unsupported = {pk for pk, cause in causes.items() if cause == _UNSUPPORTED}
    known, members = facts.scores.get(case.pk), facts.caseload.member_scores.get(case.pk, {})
    tie = _tie(facts, case)
    scores, member_scores, unmet, excluded = {}, {}, {}, set()
    for pk, (place, affiliate) in places.items():
        if known is not None and place in known:
            scores[place] = known[place]
        elif known is None or pk == tie:
            scores[place] = 0.0
        if place in members:
            member_scores[place] = tuple(members[place])
        if pk in causes and pk not in unsupported:
            excluded.add(place)
        if lacking := unmet_supports(case, affiliate, agency, supplied_unsupported=unsupported):
            labels = tuple([each.label for each in lacking if each.support in rules.supports])
            if labels:
                unmet[place] = labels if personal else (SOME_NEEDS,)
    since = case.allocated_on or timezone.localdate(case.created_at)
    return matching.Case(
        id=str(case.pk),
        name=case.number,
        size=case.size,
        scores=scores,
        member_scores=member_scores,
        needs={service.name: need(case, service) for service in facts.services},
        unmet=unmet,
        excluded=frozenset(excluded),
        tied_to=as_id(tie),
        urgent=case.urgent,
        # Counted to the round's own first day, so that a board does not change overnight.
        waiting_days=max(0, (timezone.localdate(facts.round.created_at) - since).days),
    )


def _tie(facts: Facts, case: Case) -> int | None:
    tie = case.tied_to_id or facts.anchors.get(case.group or 0)
    return tie if tie in facts.room else None
