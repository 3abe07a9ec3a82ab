import pytest

from matching import PEOPLE, Affiliate, BreachKind, Case, CaseScore, Problem, ProblemError, check
from tests.matching.samples import case, office


def only_breach(problem, **placements):
    (breach,) = check(problem, placements).breaches
    return breach


def test_employment_is_the_sum_whatever_the_objective():
    family = Case("a", 3, {"A": 0.8}, member_scores={"A": (0.6, 0.2)}, needs={"seats": 1})
    priced = office("A", 5, prices={PEOPLE: 0.1})
    report = check(Problem([family, case("b", 2)], [priced], case_score=CaseScore.MAX), {"a": "A"})
    assert report.expected_employed == 0.8
    assert report.objective == pytest.approx(0.6 - 0.3)
    assert report.use == {"A": {PEOPLE: 3, "seats": 1}}
    assert (report.placed_people, report.unplaced_people, report.breaches) == (3, 2, ())


def test_an_overfill_names_the_service_and_the_amount():
    problem = Problem([Case("a", 4, {"A": 1}, needs={"seats": 3})], [Affiliate("A", {"seats": 1})])
    breach = only_breach(problem, a="A")
    assert (breach.kind, breach.service, breach.amount, breach.limit) == ("overfill", "seats", 3, 1)
    assert breach.message == "A has 1 place for seats and is 2 over."


def test_an_overfill_is_excused_only_while_locks_alone_cause_it():
    problem = Problem([case("a", 3, A=1), case("b", A=1)], [office("A", 2)], locks={"a": "A"})
    assert check(problem, {"a": "A"}).feasible
    assert not check(problem, {"a": "A", "b": "A"}).feasible


def test_an_underfill_is_never_excused():
    problem = Problem([case("a", A=1)], [office("A", 5, lower={PEOPLE: 3})], locks={"a": "A"})
    breach = only_breach(problem, a="A")
    assert (breach.kind, breach.amount, breach.limit, breach.excused) == ("underfill", 1, 3, False)


def test_the_average_size_is_compared_exactly():
    cases = [case("a", 3, A=1), case("b", 2, A=1), case("c", 2, A=1)]
    problem = Problem(cases, [office("A", 9, min_avg_size=7 / 3)])
    assert check(problem, dict.fromkeys("abc", "A")).breaches == ()
    assert only_breach(problem, b="A", c="A").kind is BreachKind.AVERAGE_SIZE


@pytest.mark.parametrize(
    ("changes", "kind"),
    [
        ({"unmet": {"A": ("Arabic",)}}, BreachKind.UNSUPPORTED),
        ({"excluded": {"A"}}, BreachKind.EXCLUDED),
        ({"scores": {"B": 1}}, BreachKind.UNSCORED),
        ({"tied_to": "B"}, BreachKind.TIE),
    ],
)
def test_a_forbidden_pair_is_a_breach_that_a_lock_excuses(changes, kind):
    problem = Problem([case("a", A=1, B=1).replace(**changes)], [office("A", 1), office("B", 1)])
    breach = only_breach(problem, a="A")
    assert (breach.kind, breach.case_ids, breach.affiliate_id) == (kind, ("a",), "A")
    assert not breach.excused
    assert only_breach(problem.replace(locks={"a": "A"}), a="A").excused


def test_a_cross_reference_is_broken_by_leaving_one_case_out():
    problem = Problem(
        [case("a", A=1), case("b", A=1)], [office("A", 2)], cross_references=[("a", "b")]
    )
    breach = only_breach(problem, a="A")
    assert (breach.kind, breach.case_ids, breach.excused) == ("cross_reference", ("a", "b"), False)


def test_a_moved_lock_is_a_breach_that_uses_the_names_people_know():
    problem = Problem([Case("1", 1, {"A": 1}, name="00412")], [office("A", 2)], locks={"1": None})
    assert "Case 00412 is locked as unplaced" in only_breach(problem, **{"1": "A"}).message


def test_placements_at_an_unknown_affiliate_are_refused():
    with pytest.raises(ProblemError, match="no affiliate 'Z'"):
        check(Problem([case("a")], []), {"a": "Z"})
