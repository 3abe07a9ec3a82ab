"""Each reason is a claim about the board, which the checker and brute force must bear out."""

import random
from collections import Counter
from itertools import product

import pytest

from matching import (
    BreachKind,
    Group,
    Problem,
    ProblemError,
    ReasonKind,
    WhyNot,
    check,
    explain_placed,
    options_for,
    solve,
)
from tests.matching.samples import (
    case,
    office,
    random_problem,
    snug_problem,
    with_groups,
    with_wishes,
)

TINY = 1e-8
OF_A_CASE = {BreachKind.UNSUPPORTED, BreachKind.EXCLUDED, BreachKind.UNSCORED, BreachKind.TIE}


def mixed_problem(seed):
    problem = (random_problem, snug_problem)[seed % 2](seed, 7, 4)
    problem = with_groups(problem, seed) if seed % 3 == 0 else problem
    return with_wishes(problem, seed) if seed % 5 < 2 else problem


def board_by_hand(problem, seed):
    """Mostly places that fit, and now and then one that does not."""
    rng, board = random.Random(seed), {}
    for each in problem.cases:
        options = options_for(problem, board, each.id)
        allowed = [option for option in options if option.fits or rng.random() < 0.05]
        if allowed and each.id not in board:
            chosen = rng.choice(allowed)
            board |= dict.fromkeys(chosen.case_ids, chosen.affiliate_id)
    return problem.complete(board | dict(problem.locks))


def unpriced(problem, groups=False):
    return problem.replace(
        affiliates=[each.replace(prices={}) for each in problem.affiliates],
        groups=[each.replace(price=0) if groups else each for each in problem.groups],
    )


def breaks_a_floor(before, after):
    pairs = zip(before.groups, after.groups, strict=True)
    return any(not b.met and b.expected_employed < a.expected_employed for a, b in pairs)


class Claims:
    """Judges one reason with `check` and `options_for` alone."""

    def __init__(self, problem, board, reason):
        self.problem, self.board, self.reason = problem, board, reason
        self.here, self.other = reason.affiliate_id, reason.alternative_id
        self.ids = [each.id for each in problem.group(reason.case_id)]
        self.options = {o.affiliate_id: o for o in options_for(problem, board, reason.case_id)}
        self.others = [place for place in self.options if place != self.here]
        self.rivals = [place for place in self.others if self.options[place].fits]
        self.now = check(problem, board)

    def moved(self, place):
        return self.board | dict.fromkeys(self.ids, place)

    def change(self, place, figure, problem=None):
        problem = problem or self.problem
        before, after = check(problem, self.board), check(problem, self.moved(place))
        return round(getattr(after, figure) - getattr(before, figure), 8)

    def appeal(self, place):
        return self.change(place, "wish_points"), self.change(place, "expected_employed")

    def kinds(self, place):
        return {obstacle.kind.value for obstacle in self.options[place].obstacles}

    def leaves_breach(self, kind):
        after = check(self.problem, self.moved(self.other))
        return any(b.kind is kind and b.affiliate_id == self.here for b in after.breaches)

    def holds(self):
        problem, here, other, case_id = self.problem, self.here, self.other, self.reason.case_id
        match self.reason.kind:
            case ReasonKind.TIE:
                return problem.case(case_id).tied_to == here
            case ReasonKind.LOCK:
                return problem.locks[case_id] == here
            case ReasonKind.CROSS_REFERENCE:
                linked = [c for c in problem.group(case_id) if c.id != case_id]
                return any(here in (c.tied_to, problem.locks.get(c.id)) for c in linked)
            case ReasonKind.AGAINST_RULES:
                kinds = {*OF_A_CASE, BreachKind.CROSS_REFERENCE, BreachKind.LOCK}
                return any(
                    b.kind in kinds and set(b.case_ids) & set(self.ids) for b in self.now.breaches
                )
            case ReasonKind.ONLY_PLACE:
                return all(self.kinds(place) - {"full", "average_size"} for place in self.others)
            case ReasonKind.ONLY_ROOM:
                return not self.rivals
            case ReasonKind.BEST_SCORE:
                among = self.rivals if "among" in self.reason.sentences[0] else self.others
                return all(self.change(place, "expected_employed") <= 0 for place in among)
            case ReasonKind.EQUAL_SCORES:
                return self.rivals and all(self.appeal(place) == (0, 0) for place in self.rivals)
            case ReasonKind.WISH:
                asked = self.change(None, "wish_points") < 0
                return asked and all(self.appeal(place) <= (0, 0) for place in self.rivals)
            case ReasonKind.SCORE_OVER_WISH:
                points, score = self.appeal(other)
                return points > 0 > score and self.change(other, "objective") <= 0
            case ReasonKind.CASE_SCORE:
                counted = self.change(other, "objective", unpriced(problem, groups=True))
                return counted <= 0 < self.change(other, "expected_employed")
            case ReasonKind.SAVES_PLACES | ReasonKind.NEEDS_ARRIVALS:
                saves = self.reason.kind is ReasonKind.SAVES_PLACES
                named = self.options[other].price_cost if saves else -self.options[here].price_cost
                if "best choice" in self.reason.sentences[0]:
                    assert all(self.change(place, "objective") <= 0 for place in self.rivals)
                without = self.change(other, "objective", unpriced(problem))
                return named > 0 and self.change(other, "objective") < 0 <= without
            case ReasonKind.LEAST_FILL:
                return self.leaves_breach(BreachKind.UNDERFILL)
            case ReasonKind.AVERAGE_SIZE:
                return self.leaves_breach(BreachKind.AVERAGE_SIZE)
            case ReasonKind.GROUP_FLOOR:
                return breaks_a_floor(self.now, check(problem, self.moved(other)))
            case ReasonKind.SMALL_DIFFERENCE:
                return all(self.appeal(place) < (0, 0.01) for place in self.rivals)
            case ReasonKind.UNEXPLAINED:
                return self.appeal(other) > (0, 0)

    def ways_to_make_room(self):
        """Every board on which the family is at the alternative, and only cases there moved."""
        problem, other = self.problem, self.other
        there = [c for c, place in self.board.items() if place == other]
        for places in product(self.options, repeat=len(there)):
            moves = {c: place for c, place in zip(there, places, strict=True) if place != other}
            board = self.moved(other) | moves
            arrived = {*moves, *self.ids}
            split = any(
                len({board[c.id] for c in problem.group(pk) if c.id in there}) > 1 for pk in moves
            )
            if not split and not any(
                b.kind in {*OF_A_CASE, BreachKind.OVERFILL, BreachKind.LOCK}
                and not (b.excused and b.kind is BreachKind.UNSUPPORTED)
                and arrived & set(b.case_ids)
                for b in check(problem, board).breaches
            ):
                yield board

    def against_holds(self):
        problem, other, why_not = self.problem, self.other, self.reason.why_not
        if why_not in (WhyNot.OUTWEIGHED, WhyNot.NO_BETTER):
            better = self.appeal(other) >= (0, 0)
            no_better = self.appeal(other) <= (0, 0)
            return self.appeal(other) == max(map(self.appeal, self.rivals)) and (
                other in self.rivals and (better if why_not is WhyNot.OUTWEIGHED else no_better)
            )
        scored = [place for place in self.others if "unscored" not in self.kinds(place)]
        assert self.appeal(other) == max(map(self.appeal, scored)) > (0, 0)
        if why_not in (WhyNot.EXCLUDED, WhyNot.UNSUPPORTED, WhyNot.AVERAGE_SIZE):
            return why_not.value in self.kinds(other)
        assert "full" in self.kinds(other)

        def full_with(case_ids):
            options = options_for(problem, {c: self.board[c] for c in case_ids}, self.ids[0])
            [there] = (option for option in options if option.affiliate_id == other)
            return any(obstacle.kind == "full" for obstacle in there.obstacles)

        def never_raises(figure, judge=problem):
            now = getattr(check(judge, self.board), figure)
            ways = self.ways_to_make_room()
            return all(getattr(check(judge, board), figure) <= now + TINY for board in ways)

        match why_not:
            case WhyNot.NO_PLACES:
                return full_with([])
            case WhyNot.FULL_OF_FIXED:
                held = (c for c in problem.cases if other in (c.tied_to, problem.locks.get(c.id)))
                return full_with([linked.id for c in held for linked in problem.group(c.id)])
            case WhyNot.FULL_TO_PLACE_ALL:
                return not list(self.ways_to_make_room())
            case WhyNot.FULL_FOR_SCORES:
                return never_raises("expected_employed")
            case WhyNot.FULL_FOR_WISHES:
                alone = check(problem, self.moved(other)).wish_points
                return all(check(problem, b).wish_points < alone for b in self.ways_to_make_room())
            case WhyNot.FULL_FOR_GROUP:
                ways = (check(problem, board) for board in self.ways_to_make_room())
                return all(breaks_a_floor(self.now, after) for after in ways) or (
                    problem.weights and never_raises("objective", unpriced(problem))
                )
            case WhyNot.FULL_FOR_YEAR:
                return never_raises("objective")
        return why_not is WhyNot.FULL


def kinds_borne_out(seeds, board_for):
    seen = Counter()
    for seed in seeds:
        problem = mixed_problem(seed)
        board = dict(board_for(problem, seed))
        reasons = explain_placed(problem, board)
        assert set(reasons) == {case_id for case_id, place in board.items() if place}
        for reason in reasons.values():
            claims = Claims(problem, board, reason)
            assert claims.holds(), (seed, reason)
            assert reason.why_not is None or claims.against_holds(), (seed, reason)
            assert len(reason.sentences) == 1 + bool(reason.why_not)
            seen.update([("for", reason.kind), ("against", reason.why_not)])
    return seen


def test_reasons_are_true_of_boards_made_by_hand():
    assert kinds_borne_out(range(60), board_by_hand).total() > 200


@pytest.mark.slow
def test_every_kind_of_reason_is_met_and_is_true():
    seen = kinds_borne_out(range(60, 700), board_by_hand)
    assert {kind for side, kind in seen if side == "for"} == set(ReasonKind)
    assert {kind for side, kind in seen if side == "against"} == {*WhyNot, None}


@pytest.mark.slow
def test_reasons_are_true_of_the_solvers_boards_and_nearly_all_are_explained():
    seen = kinds_borne_out(range(150), lambda problem, _: solve(problem, gap=0).placements)
    assert seen["for", ReasonKind.UNEXPLAINED] <= 0.01 * seen.total() / 2


def told(problem, case_id, **options):
    return explain_placed(problem, solve(problem).placements, [case_id], **options)[case_id]


def test_a_full_affiliate_is_explained_by_who_gains_more():
    cases = [case("single", A=0.9, B=0.1, C=0), case("parent", A=0.5, B=0.3, C=0.1)]
    problem = Problem(cases, [office(name, 1) for name in "ABC"])
    assert told(problem, "parent").sentences == (
        "B gave this family the best predicted chance of work among the affiliates that could "
        "take it.",
        "A offered a better predicted chance of work, but it was full, and moving others out "
        "would have cost them at least as much as this family gained.",
    )
    floored = problem.replace(groups=[Group("who", "parents", ["parent"], floor=1.5)])
    assert told(floored, "single").why_not is WhyNot.FULL_FOR_GROUP


def test_the_price_that_is_named_is_the_one_without_which_the_solver_chooses_otherwise():
    def problem(a, b):
        offices = [office("A", 1, prices={"people": a}), office("B", 1, prices={"people": b})]
        return Problem([case("x", A=0.5, B=0.3)], offices)

    assert told(problem(0.3, -0.05), "x").kind is ReasonKind.SAVES_PLACES
    assert told(problem(0.05, -0.3), "x").kind is ReasonKind.NEEDS_ARRIVALS
    unmoved = told(problem(0.05, -0.05), "x", chance_of="staying")
    assert unmoved.sentences[0] == "A gave this family the best predicted chance of staying."


def test_braces_in_a_name_stay_text_and_an_unknown_case_is_refused():
    problem = Problem([case("x", A=0.5)], [office("A", 1, name="{other} House")])
    assert told(problem, "x").sentences[0].startswith("{other} House was the only")
    with pytest.raises(ProblemError, match="no case 'y'"):
        explain_placed(problem, {}, ["y"])
