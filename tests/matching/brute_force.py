"""The best placements by trying them all, judged by the checker and the documented order."""

from itertools import product

from matching import BreachKind, Priority, check


def feasible_placements(problem):
    """Each with its report."""
    places = [None, *(affiliate.id for affiliate in problem.affiliates)]
    choices = [[problem.locks[c.id]] if c.id in problem.locks else places for c in problem.cases]
    for picked in product(*choices):
        placements = {case.id: place for case, place in zip(problem.cases, picked, strict=True)}
        if (report := check(problem, placements)).feasible:
            yield placements, report


def rank(problem, placements, report):
    """Higher is better. The objective comes last."""
    placed = [case for case in problem.cases if placements[case.id]]
    low = {b.affiliate_id for b in report.breaches if b.kind is BreachKind.AVERAGE_SIZE}
    bound = [
        case
        for case in placed
        if any(other.tied_to or other.id in problem.locks for other in problem.group(case.id))
    ]
    order = [[a.id not in low for a in problem.affiliates], sum(case.size for case in bound)]
    priced = any(any(affiliate.prices.values()) for affiliate in problem.affiliates)
    if problem.priority is Priority.PEOPLE or priced:
        order.append(sum(case.size for case in placed))
    if problem.priority is Priority.PEOPLE:
        order.append(sum(case.size for case in placed if case.urgent))
        order.append(sum(case.size * case.waiting_days for case in placed))
    return (*order, round(report.objective, 7))


def rank_of(problem, placements):
    return rank(problem, placements, check(problem, placements))


def best_rank(problem):
    return max((rank(problem, *pair) for pair in feasible_placements(problem)), default=None)
