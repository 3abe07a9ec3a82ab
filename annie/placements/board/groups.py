"""A round's groups, under names that a stored run can hold."""

from django.conf import settings
from django.utils.crypto import salted_hmac

import matching
from annie.affiliates.models import PEOPLE
from annie.cases.groupings import Grouping, build_groups, groupings_named, read_rows
from annie.placements.board.facts import Facts
from annie.placements.rules import RoundRules

WITHHELD = "withheld"


def with_groups(problem: matching.Problem, facts: Facts, rules: RoundRules) -> matching.Problem:
    """Add the groups that the rules ask for. A case without scores is in none.

    A personal group goes by a code, which differs from round to round. It does so for every reader,
    because a stored plan prices groups by name. `facts.group_names` learns what each stands for.
    """
    scored = [int(case.id) for case in problem.cases if int(case.id) in facts.scores]
    if not rules.floor_groupings or not scored:
        return problem
    groupings = {each.key: each for each in groupings_named(rules.floor_groupings)}
    # The year's figures weigh the lottery, so that it does not change as the affiliates fill.
    capacity = {a.id: facts.balances[int(a.id)][PEOPLE].approved or 0 for a in problem.affiliates}
    problem, chosen = problem.replace(capacity=capacity), list(groupings.values())
    groups = []
    for group in build_groups(problem, chosen, read_rows(scored, chosen), rules.group_floor / 100):
        grouping, name = groupings[group.column], group.name
        if grouping.personal:
            group = group.replace(column=WITHHELD, name=_code(facts, grouping, name))
        facts.group_names[group.column, group.name] = grouping, name
        groups.append(group)
    # In the order of their true names, the codes could be guessed.
    return problem.replace(groups=sorted(groups, key=lambda group: tuple(group.case_ids)))


def _code(facts: Facts, grouping: Grouping, name: str) -> str:
    text = f"{facts.round.pk} {grouping.key} {grouping.group_keys.get(name, name)}"
    digest = salted_hmac("group", text, secret=settings.AUDIT_KEY, algorithm="sha256")
    return digest.hexdigest()[:16]
