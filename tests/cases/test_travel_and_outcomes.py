from datetime import date, timedelta

import pytest

from annie.audit.selectors import entries_for_case
from annie.cases.selectors import arrivals_to_confirm, assurances_near, outcomes_due
from annie.cases.services.closing import close_cases, reopen_cases
from annie.cases.services.outcomes import record_outcomes
from annie.cases.services.travel import correct_arrival, record_arrival, set_travel_date
from annie.common.errors import NotFound, Refused, Stale
from tests.cases.families import (
    adult,
    arrived,
    balance,
    child,
    day,
    family,
    fresh,
    placed,
    timeline,
)


@pytest.fixture
def office(team):
    return team.affiliate("Alder", 20)


def test_arrival_takes_ages_on_its_own_day_and_passes_over_cases_that_are_not_placed(team, office):
    teenager = child(birth_date=date(2006, 3, 1))
    case = family(team, adult(), teenager, allocated_on=date(2024, 2, 1))
    case, waiting = placed(team, office, case, year=2024), family(team)
    assert (case.ages[1], case.single_parent) == (17, True)
    done = record_arrival(actor=team.officer, case_ids=[case.pk, waiting.pk], day=date(2024, 3, 1))
    after = fresh(case)
    assert (done.cases, fresh(waiting).status) == (1, "received")
    assert (after.status, after.ages[1], after.single_parent) == ("arrived", 18, False)
    assert after.revision > case.revision
    assert timeline(team, case)[-1] == "recorded that this case arrived on 1 Mar 2024"


def test_a_case_spends_the_year_it_arrives_in_and_an_undone_arrival_gives_it_back(team, office):
    case = placed(team, office, size=3, year=team.year - 1)
    assert record_arrival(actor=team.officer, case_ids=[case.pk], day=day()).changed_year == 1
    assert (balance(team, office).arrived, balance(team, office, team.year - 1).placed) == (3, 0)
    assert timeline(team, case)[-1].endswith(f"counts towards fiscal year {team.year}")
    correct_arrival(actor=team.officer, case=case, day=None, note="Wrong case")
    assert (fresh(case).status, fresh(case).arrived_on) == ("placed", None)
    assert (balance(team, office).placed, balance(team, office, team.year - 1).placed) == (0, 3)


def test_a_travel_date_in_the_next_year_spends_that_year(team, office):
    case = placed(team, office, size=2)
    next_year = team.agency.fiscal_year_start(team.year + 1)
    set_travel_date(actor=team.officer, case_ids=[case.pk], day=next_year)
    assert (balance(team, office).placed, balance(team, office, team.year + 1).placed) == (0, 2)
    assert set_travel_date(actor=team.officer, case_ids=[case.pk], day=next_year).cases == 0
    set_travel_date(actor=team.officer, case_ids=[case.pk], day=next_year - timedelta(days=1))
    assert balance(team, office).placed == 2


def test_an_arrival_in_the_future_or_of_another_agencys_case_is_refused(team, rival, office):
    ids = [placed(team, office).pk]
    for when in (day(1), date(26, 1, 1)):
        with pytest.raises(Refused):
            record_arrival(actor=team.officer, case_ids=ids, day=when)
    with pytest.raises(NotFound):
        record_arrival(actor=rival.officer, case_ids=ids, day=day())


def test_a_correction_needs_a_reason_a_fresh_page_and_no_outcome_to_lose(team, office):
    case = arrived(team, office)
    by = {"actor": team.officer, "case": case}
    with pytest.raises(Refused, match="what was wrong"):
        correct_arrival(**by, day=day(-1), note=" ")
    record_outcomes(actor=team.officer, outcomes={case.members.get().pk: True})
    with pytest.raises(Stale):
        correct_arrival(**by, day=day(-1), note="Typo", revision=case.revision)
    with pytest.raises(Refused, match="has outcomes"):
        correct_arrival(**by, day=None, note="Typo")
    correct_arrival(**by, day=date(2020, 10, 1), note="Typo")
    assert (fresh(case).status, fresh(case).fiscal_year) == ("outcome_recorded", 2021)


def test_the_status_follows_whether_every_working_age_member_has_an_outcome(team, office):
    case = arrived(team, office, family(team, adult(), adult("WI"), child(), adult("OTHER", 80)))
    first, second, *_ = case.members.values_list("pk", flat=True)
    for outcomes, status in [
        ({first: True}, "arrived"),
        ({second: False}, "outcome_recorded"),
        ({first: None}, "arrived"),
    ]:
        assert record_outcomes(actor=team.officer, outcomes=outcomes) == [case.pk]
        assert fresh(case).status == status
    assert record_outcomes(actor=team.officer, outcomes={second: False}) == []
    assert entries_for_case(case.pk)[0].after == {"count": 1, "members": 1}


def test_outcomes_are_all_saved_or_none(team, rival, office):
    here, coming = arrived(team, office).members.get(), placed(team, office).members.get()
    with pytest.raises(Refused, match="has not arrived"):
        record_outcomes(actor=team.officer, outcomes={here.pk: True, coming.pk: True})
    with pytest.raises(NotFound):
        record_outcomes(actor=rival.officer, outcomes={here.pk: True})
    here.refresh_from_db()
    assert here.employed is None


@pytest.mark.parametrize(
    ("born", "due"),
    [
        (date(2006, 3, 1), True),
        (date(2006, 3, 2), False),
        (date(1959, 3, 2), True),
        (date(1959, 3, 1), False),
        (None, False),
    ],
)
def test_an_outcome_is_due_only_for_someone_of_working_age_on_arrival(team, office, born, due):
    family(team, adult(birth_date=born), affiliate="Alder", arrived_on=date(2024, 3, 1))
    assert outcomes_due().exists() == due


def test_outcomes_fall_due_on_the_ninetieth_day_and_closing_stops_the_asking(team, office):
    due, soon = arrived(team, office, days_ago=90), arrived(team, office, days_ago=89)
    assert (list(outcomes_due()), list(outcomes_due(1))) == ([due], [due, soon])
    spent = balance(team, office, due.fiscal_year).placed
    close_cases(actor=team.officer, case_ids=[due.pk])
    assert (list(outcomes_due()), balance(team, office, due.fiscal_year).placed) == ([], spent)
    reopen_cases(actor=team.officer, case_ids=[due.pk])
    assert list(outcomes_due()) == [due]


def test_the_home_page_is_offered_near_deadlines_and_unconfirmed_arrivals(team, office):
    near, late, _ = (family(team, assurance_due=day(offset)) for offset in (7, -1, 8))
    gone = placed(team, office, family(team, assurance_due=day()))
    assert (list(assurances_near()), list(arrivals_to_confirm())) == ([late, near], [])
    set_travel_date(actor=team.officer, case_ids=[gone.pk], day=day(-1))
    assert list(arrivals_to_confirm()) == [gone]
