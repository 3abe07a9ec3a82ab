import pytest

from matching import (
    PEOPLE,
    Case,
    Problem,
    UnplacedKind,
    check,
    explain_unplaced,
    options_for,
)
from tests.matching.samples import case, office, random_problem


def test_each_affiliate_says_what_stands_in_the_way():
    scores = dict.fromkeys(["Full", "Mute", "Barred", "Large", "Open"], 0.5)
    family = Case("a", 2, scores, unmet={"Mute": ("Arabic",)}, excluded={"Barred"})
    offices = [
        office("Full", 3),
        *(office(name, 9) for name in ("Mute", "Barred", "Unscored")),
        office("Large", 9, min_avg_size=3),
        office("Open", 2, prices={PEOPLE: 0.1}),
    ]
    problem = Problem([family, case("b", 2, Full=1)], offices)
    *closed, here = options_for(problem, {"a": "Open", "b": "Full"}, "a")

    kinds = [[obstacle.kind for obstacle in option.obstacles] for option in closed]
    assert kinds == [["full"], ["unsupported"], ["excluded"], ["unscored"], ["average_size"]]
    assert closed[0].obstacles[0].short_by == 1
    assert closed[1].unmet == ("Arabic",)
    assert closed[3].score is None
    assert (here.fits, here.current, here.price_cost, here.value) == (True, True, 0.2, 0.3)


def test_a_cross_referenced_case_brings_its_group():
    problem = Problem(
        [case("a", 2, A=0.5), case("b", 3, A=0.25)], [office("A", 4)], cross_references=[("a", "b")]
    )
    (option,) = options_for(problem, {}, "a")
    assert (option.case_ids, option.score, option.group_score) == (("a", "b"), 0.5, 0.75)
    assert option.obstacles[0].message == "A would need 1 more place."


def test_an_option_fits_just_when_the_checker_accepts_the_move():
    verdicts = set()
    for seed in range(60):
        problem = random_problem(seed, cases=8)
        problem = problem.replace(
            locks={}, affiliates=[a.replace(lower={}) for a in problem.affiliates]
        )
        board = {}
        for case_id in (c.id for c in problem.cases if c.id not in board):
            for option in options_for(problem, board, case_id):
                moved = board | dict.fromkeys(option.case_ids, option.affiliate_id)
                assert option.fits == check(problem, moved).feasible, seed
                verdicts.add(option.fits)
                if option.fits:
                    board = moved
                    break
    assert verdicts == {True, False}


@pytest.mark.parametrize(
    ("changes", "kind", "remedy"),
    [
        ({}, UnplacedKind.FITS, "Move it to B, or optimise."),
        ({"size": 6}, UnplacedKind.NO_ROOM, "2 more places at B."),
        ({"size": 3, "tied_to": "A"}, UnplacedKind.NO_ROOM, "2 more places at A."),
        (
            {"size": 1, "excluded": {"A"}},
            UnplacedKind.AVERAGE_SIZE,
            "A least average case size of 1 at B.",
        ),
        (
            {"unmet": dict.fromkeys("AB", ("Arabic",))},
            UnplacedKind.UNSUPPORTED,
            "Support for Arabic at B.",
        ),
        ({"excluded": {"A", "B"}}, UnplacedKind.EXCLUDED, "No exclusion of case a at B."),
        ({"scores": {}}, UnplacedKind.UNSCORED, "A score for case a at B."),
    ],
)
def test_an_unplaced_case_has_a_reason_and_a_remedy(changes, kind, remedy):
    family = case("a", 2, A=1, B=1).replace(**changes)
    problem = Problem([family], [office("A", 1), office("B", 4, min_avg_size=2)])
    reason = explain_unplaced(problem, {})["a"]
    assert (reason.kind, reason.remedy) == (kind, remedy)


def test_holding_a_case_back_explains_its_cross_reference_too():
    problem = Problem(
        [case("a", A=1), case("b", A=1)],
        [office("A", 5)],
        cross_references=[("a", "b")],
        locks={"a": None},
    )
    reasons = explain_unplaced(problem, {})
    assert reasons["a"].kind is UnplacedKind.HELD
    assert reasons["b"].kind is UnplacedKind.CROSS_REFERENCE
    assert "case a is locked as unplaced" in reasons["b"].message
