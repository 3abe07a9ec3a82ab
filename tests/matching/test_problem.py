import json
import pickle
import subprocess
import sys
from decimal import Decimal

import pytest

from matching import (
    PEOPLE,
    Affiliate,
    Case,
    CaseScore,
    Problem,
    ProblemError,
    lower_bound,
    upper_bound,
)
from tests.matching.samples import case, office, random_problem


@pytest.mark.parametrize("seed", range(10))
def test_a_problem_survives_json_and_pickling(seed):
    problem = random_problem(seed)
    assert Problem.from_dict(json.loads(json.dumps(problem.to_dict()))) == problem
    assert pickle.loads(pickle.dumps(problem)) == problem


@pytest.mark.parametrize(
    ("change", "message"), [({"format": 99}, "format 99"), ({"cases": [{"id": "a"}]}, "damaged")]
)
def test_a_snapshot_that_cannot_be_read_is_refused(change, message):
    with pytest.raises(ProblemError, match=message):
        Problem.from_dict(random_problem(0).to_dict() | change)


def test_a_problem_does_not_change_with_what_it_was_built_from():
    scores = {"A": 0.5}
    problem = Problem([Case("a", 1, scores)], [office("A", 1)])
    scores["A"] = 9
    assert problem.case("a").scores == {"A": 0.5}
    with pytest.raises(TypeError, match="read-only"):
        problem.locks["a"] = "A"


def test_cross_references_are_transitive():
    problem = Problem(
        [case(id) for id in "abcde"],
        [],
        cross_references=[("d", "c"), ("a", "b"), ("b", "d"), ("e",)],
    )
    assert problem.cross_references == (("a", "b", "c", "d"),)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Case("a", 0, {}), "Case a: the size"),
        (lambda: Case(7, 1, {}), "text as its id"),
        (lambda: case("a", A=float("nan")), "Case a: a score"),
        (lambda: case("a", A=-0.1), "Case a: a score"),
        (lambda: Case("a", 1, {}, needs={"seats": 0.5}), "need for seats"),
        (lambda: office("A", -1), "A: the upper bound on people"),
        (lambda: Affiliate("A", prices={PEOPLE: float("inf")}), "price of people"),
        (lambda: Problem([case("a"), case("a")], []), "Case a appears more than once"),
        (lambda: Problem([case("a", B=1)], [office("A", 1)]), "unknown affiliate, 'B'"),
        (lambda: Problem([case("a")], [], locks={"a": "B"}), "no affiliate 'B'"),
        (lambda: Problem([case("a")], [], cross_references=[("a", "z")]), "no case 'z'"),
    ],
)
def test_bad_input_is_named(build, message):
    with pytest.raises(ProblemError, match=message):
        build()


def test_bounds_round_exactly():
    assert upper_bound(100, 1.15) == 115
    assert upper_bound(9, Decimal("1.1")) == 9
    assert lower_bound(100, 0.55) == 55
    assert lower_bound(9, "0.9") == 9


def test_each_case_score_reads_the_members():
    family = Case("a", 3, {"A": 0.8, "B": 0.3}, member_scores={"A": (0.6, 0.2)})
    assert [family.score("A", kind) for kind in CaseScore] == [0.8, 0.6, 0.2, 0.4]
    assert {family.score("B", kind) for kind in CaseScore} == {0.3}


def test_importing_the_library_loads_no_solver():
    code = "import sys, matching; print({'pulp', 'highspy', 'scipy', 'numpy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
