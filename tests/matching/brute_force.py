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
    if floors := [group for group in report.groups if group.floor * group.lottery]:
        shares = (min(g.expected_employed / (g.floor * g.lottery), 1) for g in floors)
        order.append(sorted(round(share, 7) for share in shares))
    return (*order, round(report.objective, 7))


def rank_of(problem, placements):
    return rank(problem, placements, check(problem, placements))


def best_rank(problem):
    return max((rank(problem, *pair) for pair in feasible_placements(problem)), default=None)


def allowed_for_wishes(problem, baseline):
    """The wish points and objective of each placement that keeps what the baseline is owed."""
    *earlier, best = rank_of(problem, baseline)
    scores = sum(c.score(baseline[c.id], problem.case_score) for c in problem.cases)
    silent = [
        case
        for case in problem.cases
        if baseline[case.id]
        and not any(
            c.id in problem.wishes and c.id not in problem.locks for c in problem.group(case.id)
        )
    ]
    for placements, report in feasible_placements(problem):
        if (
            list(rank(problem, placements, report)[:-1]) == earlier
            and report.objective >= best - (1 - problem.keep) * scores - 1e-6
            and all(
                placements[c.id] and c.score(placements[c.id]) >= c.score(baseline[c.id])
                for c in silent
            )
        ):
            yield (round(report.wish_points, 7), round(report.objective, 7)), placements
