"""A board in the terms of the matching library, where ids are primary keys as text."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from django.utils import timezone

import matching
from annie.affiliates.models import PEOPLE, Affiliate
from annie.cases.models import Case
from annie.cases.needs import is_excluded, need, unmet_own_supports, unmet_supports
from annie.placements.board.facts import Facts
from annie.placements.board.groups import with_groups
from annie.placements.board.state import Position
from annie.placements.rules import RoundRules
from annie.records.rules import SOME_NEEDS
from annie.tenancy.scope import current_agency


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
    """Unless `personal`, the problem names no need, so it may be stored or shown to an auditor."""
    cases = [case for case in facts.cases.values() if case.pk in positions]
    in_use = {position.affiliate for position in positions.values()}
    in_use.update(_tie(facts, case) for case in cases)
    affiliates = [
        affiliate
        for affiliate in facts.affiliates.values()
        if affiliate.pk in facts.balances and (not affiliate.retired or affiliate.pk in in_use)
    ]
    locks = {str(pk): as_id(each.affiliate) for pk, each in positions.items() if each.locked}
    # An act needs the problem before and after it, and a move or a lock changes only the locks.
    key = (repr(rules), personal, *limits.items(), frozenset(positions), *affiliates)
    if problem := facts.problems.get(key):
        return problem if problem.locks == locks else problem.replace(locks=locks)
    groups = defaultdict(list)
    for case in cases:
        if case.group:
            groups[case.group].append(str(case.pk))
    problem = matching.Problem(
        cases=list(_cases(facts, cases, affiliates, rules, personal)),
        affiliates=[_affiliate(facts, affiliate, limits, rules) for affiliate in affiliates],
        cross_references=list(groups.values()),
        locks=locks,
        **rules.arguments_for(matching.Problem),
    )
    facts.problems[key] = with_groups(problem, facts, rules)
    return facts.problems[key]


def usual_limit(
    facts: Facts, affiliate: Affiliate, service_key: str, rules: RoundRules
) -> int | None:
    """What is left for this round, after earlier placements and other rounds' boards."""
    if service_key == PEOPLE and not affiliate.takes_cases and facts.round.closing_room is None:
        return 0
    balance = facts.balances[affiliate.pk][service_key]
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
    people = facts.balances[affiliate.pk][PEOPLE]
    floor = matching.lower_bound(people.approved or 0, rules.lower_share)
    short = floor - people.placed - people.held
    return matching.Affiliate(
        id=str(affiliate.pk),
        name=affiliate.name,
        upper=upper,
        lower={PEOPLE: short} if short > 0 and affiliate.takes_cases else {},
        **rules.arguments_for(matching.Affiliate),
    )


def _cases(
    facts: Facts, cases: list[Case], affiliates: list[Affiliate], rules: RoundRules, personal: bool
) -> Iterator[matching.Case]:
    agency, zone = current_agency(), timezone.get_current_timezone()
    # Waiting is counted to the round's own first day, so that a board does not change overnight.
    opened_on = timezone.localdate(facts.round.created_at)
    places = {str(affiliate.pk): affiliate for affiliate in affiliates}
    own_supports = [each for each in facts.supports if each.id not in rules.own_supports_off]
    for case in cases:
        values = facts.field_values.get(case.pk)
        causes = facts.caseload.exclusions.get(case.pk, {})
        unmet = {}
        for place, affiliate in places.items():
            lacking = unmet_supports(case, affiliate, agency, causes.get(affiliate.pk))
            labels = [e.label for e in lacking if e.support in rules.supports] if lacking else []
            if values:
                labels += unmet_own_supports(values, affiliate, own_supports)
            if labels:
                unmet[place] = tuple(labels) if personal else (SOME_NEEDS,)
        tie, scores = as_id(_tie(facts, case)), facts.scores.get(case.pk)
        if scores is None:
            scores = dict.fromkeys(places, 0.0)
        members = facts.caseload.member_scores.get(case.pk, {})
        since = case.allocated_on or timezone.localdate(case.created_at, zone)
        excluded = {str(pk) for pk, cause in causes.items() if is_excluded(cause)}
        yield matching.Case(
            id=str(case.pk),
            name=case.number,
            size=case.size,
            scores={p: scores.get(p, 0.0) for p in places if p in scores or p == tie},
            member_scores={place: tuple(members[place]) for place in places if place in members},
            needs={service.name: need(case, service, values) for service in facts.services},
            unmet=unmet,
            excluded=frozenset(places.keys() & excluded),
            tied_to=tie,
            urgent=case.urgent or case.declined_on is not None,
            waiting_days=max(0, (opened_on - since).days),
        )


def _tie(facts: Facts, case: Case) -> int | None:
    tie = case.tied_to_id or facts.anchors.get(case.group or 0)
    return tie if tie in facts.balances else None
