"""Arrivals and outcomes that an affiliate's staff record."""

import pytest

from annie.cases.selectors import outcomes_due
from annie.cases.services.closing import close_cases
from annie.cases.services.constraints import exclude_affiliate, set_tie
from annie.cases.services.outcome_kinds import define_outcome
from annie.cases.services.outcomes import record_outcomes
from annie.cases.services.travel import correct_arrival, record_arrival
from annie.common.errors import NotFound, Refused
from annie.scoring.scores import people_in
from annie.scoring.selectors import history, new_outcomes
from tests.api.support import Api
from tests.cases.families import arrived, day, family, fresh, placed
from tests.factories import signed_in


@pytest.mark.slow
def test_what_staff_record_is_what_the_scorer_learns_from(team, staff, alder):
    browser, api = signed_in(staff), Api(staff)
    first, second, third = (placed(team, alder) for _ in range(3))
    assert (new_outcomes(), people_in(history())) == (0, [])

    browser.post(team.url("referrals:record_arrival", first.pk), {"day": day(-100)})
    browser.post(team.url("cases:save_outcomes"), {f"outcome-{first.members.get().pk}": "yes"})
    for case, answer in ((second, "no"), (third, "moved_away")):
        api.post(f"families/{case.pk}/arrival/", day=day(-100))
        assert [row["id"] for row in api.all("families/outcomes-due/")] == [case.pk]
        api.post(f"families/{case.pk}/outcomes/", answers=[{"seq": 1, "answer": answer}])

    learned = [(each.affiliate, each.arrived_on, each.employed) for each in people_in(history())]
    assert learned == [(str(alder.pk), day(-100), answer) for answer in (True, False, None)]
    assert (new_outcomes(), fresh(first).status) == (2, "outcome_recorded")


def test_staff_are_not_chased_for_imported_history(team, staff):
    old = family(team, affiliate="Alder", arrived_on=day(-400))
    assert list(outcomes_due()) == [old]
    assert Api(staff).all("families/outcomes-due/") == []
    assert "Due since" not in signed_in(staff).get(team.url("referrals:family", old.pk)).text


def test_staff_answer_the_agencys_own_outcomes(team, staff, alder):
    housed = define_outcome(actor=team.administrator, wording="housed", days=365)
    api, path = Api(staff), f"families/{arrived(team, alder).pk}/outcomes/"
    answers = [{"seq": 1, "answer": "not_learned"}]
    results = api.post(path, kind=housed.key, answers=answers)["results"]
    assert [each["answers"] for each in results] == [[{"seq": 1, "answer": None}], answers]
    for bad in (
        {"kind": "happy", "answers": answers},
        {"answers": answers * 2},
        {"answers": [{"seq": 9, "answer": "yes"}]},
    ):
        assert 400 <= api.send("POST", path, bad).status_code < 500


def test_one_family_of_anothers_spoils_the_whole_request(team, staff, alder, birch):
    ours, theirs = placed(team, alder), placed(team, birch)
    ids = [ours.pk, theirs.pk]
    with pytest.raises(NotFound):
        record_arrival(actor=staff, case_ids=ids, day=day())
    assert record_arrival(actor=team.officer, case_ids=ids, day=day()).cases == 2
    answers = {f"outcome-{case.members.get().pk}": "yes" for case in (ours, theirs)}
    assert signed_in(staff).post(team.url("cases:save_outcomes"), answers).status_code == 404
    assert new_outcomes() == 0


def test_staff_mend_an_arrival_until_the_case_is_closed(team, staff, alder, birch):
    case, api = placed(team, alder), Api(staff)
    set_tie(actor=team.officer, case=case, affiliate=birch)
    exclude_affiliate(actor=team.officer, case=case, affiliate=team.affiliate("C"), cause="safety")
    api.post(f"families/{case.pk}/arrival/", day=day())
    answer = api.post(f"families/{case.pk}/correct-arrival/", day=None, note="Wrong family")
    assert answer["family"]["status"] == "placed"
    record_arrival(actor=staff, case_ids=[case.pk], day=day())
    close_cases(actor=team.officer, case_ids=[case.pk])
    with pytest.raises(Refused, match="closed"):
        correct_arrival(actor=staff, case=case, day=None, note="Wrong family")


def test_only_the_agency_changes_the_outcomes_of_a_closed_case(team, staff, alder):
    case = placed(team, alder)
    record_arrival(actor=staff, case_ids=[case.pk], day=day(-100))
    member = case.members.get()
    record_outcomes(actor=staff, outcomes={member.pk: True})
    close_cases(actor=team.officer, case_ids=[case.pk])
    with pytest.raises(Refused, match="closed"):
        record_outcomes(actor=staff, outcomes={member.pk: False})
    browser = signed_in(staff)
    assert "Record outcomes" not in browser.get(team.url("referrals:family", case.pk)).text
    assert f"outcome-{member.pk}" not in browser.get(team.url("referrals:outcomes", case.pk)).text
    assert record_outcomes(actor=team.officer, outcomes={member.pk: False}) == [case.pk]
