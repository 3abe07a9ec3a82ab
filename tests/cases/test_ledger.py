import pytest

from annie.affiliates.services.counted_services import save_service
from annie.cases.eligibility import EligibilityChecker, Kind
from annie.cases.needs import need
from annie.records.cases import Condition, Language
from tests.cases.families import adult, arrived, balance, child, family, fresh, overfills, placed
from tests.factories import signed_in


def test_a_balance_counts_placed_arrived_and_held_against_exact_marks(team):
    office = team.affiliate("Alder", 30)
    placed(team, office, size=4)
    arrived(team, office, family(team, size=2))
    placed(team, office, size=5, year=team.year - 1)
    team.round([team.outline(3, {office: 1.0})])
    found = balance(team, office)
    assert (found.placed, found.arrived, found.held) == (6, 2, 3)
    assert (found.floor, found.ceiling, found.remaining, found.short) == (27, 33, 24, 21)


def test_a_cut_below_what_is_placed_is_shown_and_evicts_nobody(team):
    office = team.affiliate("Alder", 10)
    case = placed(team, office, size=5)
    assert overfills(team.year) == []
    team.approve_capacity(office, 3)
    assert fresh(case).affiliate == office
    assert overfills(team.year) == [(office, 2)]
    page = signed_in(team.auditor).get(team.url("cases:capacity")).text
    assert "5 placed, where the approved figure of 3 allows 3" in page


@pytest.mark.parametrize(
    ("rule", "ages", "expected"),
    [("members", (5, 17), 2), ("learners", (18, None), 1), ("case", (), 1), ("supplied", (), 0)],
)
def test_a_need_follows_from_the_members(team, rule, ages, expected):
    limits = dict(zip(("age_from", "age_to"), ages, strict=False))
    service = save_service(actor=team.officer, name="seats", rule=rule, **limits)
    case = family(team, adult(english=True), adult("WI"), child(4), child(5), child(17))
    office = team.affiliate("Alder", 10)
    placed(team, office, case)
    assert need(case, service) == balance(team, office, key=service.key).placed == expected
    assert balance(team, office, key=service.key).remaining is None


@pytest.mark.slow
@pytest.mark.parametrize(
    ("supports", "why"),
    [
        ({"languages": ["Dari"]}, "language (Arabic)"),
        ({"nationalities": ["AFG"]}, "nationality (Syria)"),
        ({"medical_needs": []}, "medical need (Asthma)"),
        ({"single_parents": False}, "single parents"),
        ({"large_families": False}, "large families"),
    ],
)
def test_compatibility_follows_from_members_and_supports(team, supports, why):
    parent = adult(nationality="SYR", languages=(Language("Arabic", speak="Good"),))
    case = family(team, parent, *[child()] * 4, child(conditions=(Condition("Asthma"),)))
    team.affiliate("Alder", 10, **supports)
    team.affiliate("Birch", 10)
    fits, lacks = EligibilityChecker([case], team.year).check_all([case])
    assert (fits.affiliate.name, fits.obstacles) == ("Birch", [])
    assert [(o.kind, o.message) for o in lacks.obstacles] == [
        (Kind.SUPPORT, f"No support for {why}.")
    ]


def test_a_case_is_not_kept_out_by_its_own_hold(team):
    office = team.affiliate("Alder", 3)
    held, other = team.outline(3, {office: 1.0}), team.outline(1, {office: 1.0})
    team.round([held])
    checker = EligibilityChecker([held, other], team.year)
    assert checker.check(office.pk, [held]).obstacles == []
    assert [each.kind for each in checker.check(office.pk, [other]).obstacles] == [Kind.CAPACITY]
