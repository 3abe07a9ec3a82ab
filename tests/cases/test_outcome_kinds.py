"""An agency's own kinds of outcome, and the two answers that are neither yes nor no."""

from dataclasses import replace

import pytest

from annie.audit.models import Entry
from annie.cases.conversion import records_of
from annie.cases.models import Case
from annie.cases.outcome_kinds import all_outcomes, chosen_outcome
from annie.cases.selectors import outcomes_due
from annie.cases.services.closing import close_cases
from annie.cases.services.intake import save_cases
from annie.cases.services.outcome_kinds import (
    change_outcome,
    choose_outcome,
    define_outcome,
    retire_outcome,
)
from annie.cases.services.outcomes import record_outcomes
from annie.cases.services.travel import correct_arrival
from annie.common.errors import NotFound, Refused
from annie.privacy.erasing.records import blank_member
from annie.privacy.exporting.case_export import case_sections
from annie.records.outcomes import answers_of
from annie.tenancy.scope import agency_scope
from tests.cases.families import adult, arrived, day, family, fresh, timeline
from tests.factories import signed_in


@pytest.fixture
def home(team):
    return team.affiliate("Homeville", 50)


@pytest.fixture
def housed(team):
    return define_outcome(
        actor=team.administrator, wording="housed", days=365, asked_from=day(-900)
    )


def answer(team, case, given, kind="employed"):
    return record_outcomes(actor=team.officer, outcomes={case.members.first().pk: given}, kind=kind)


def stored(case):
    return answers_of(case.members.first())


@pytest.mark.slow
@pytest.mark.parametrize("given", ["moved_away", "not_learned"])
def test_an_answer_that_is_neither_ends_the_asking_and_is_no_no(team, home, given):
    case = arrived(team, home, days_ago=100)
    assert list(outcomes_due()) == [case]
    answer(team, case, given)
    assert list(outcomes_due()) == []
    assert (case.members.get().employed, fresh(case).status) == (None, "arrived")
    with pytest.raises(Refused, match="has outcomes"):
        correct_arrival(actor=team.officer, case=fresh(case), day=None, note="A slip")
    answer(team, case, "no")
    assert (stored(case), fresh(case).status) == ({"employed": "no"}, "outcome_recorded")
    answer(team, case, None)
    assert list(outcomes_due()) == [case]


@pytest.mark.slow
def test_each_kind_falls_due_by_its_own_horizon(team, home, housed):
    recent, old, closed = (arrived(team, home, days_ago=days) for days in (364, 365, 400))
    for case in (recent, old):
        answer(team, case, True)
    close_cases(actor=team.officer, case_ids=[closed.pk])
    assert list(outcomes_due()) == [old]
    answer(team, old, "no", housed.key)
    assert list(outcomes_due()) == []
    assert stored(old) == {"employed": "yes", housed.key: "no"}
    assert fresh(old).status == "outcome_recorded"


@pytest.mark.slow
def test_a_new_kind_brings_no_backlog_but_takes_old_answers(team, home):
    old, today = (arrived(team, home, days_ago=days) for days in (366, 365))
    kind = define_outcome(actor=team.administrator, wording="housed", days=365)
    assert list(outcomes_due(outcomes=[kind])) == [today]
    assert answer(team, old, "yes", kind.key) == [old.pk]


@pytest.mark.slow
def test_a_retired_kind_is_not_asked_for_and_loses_nothing(team, home, housed):
    answered, open_ = (arrived(team, home, days_ago=400) for _ in range(2))
    answer(team, answered, "yes")
    by = {"actor": team.administrator}
    with pytest.raises(Refused, match="Choose another"):
        retire_outcome(**by, key="employed")
    choose_outcome(**by, key=housed.key)
    retire_outcome(**by, key="employed")
    answer(team, open_, "no", housed.key)
    assert list(outcomes_due()) == [answered]
    assert stored(answered) == {"employed": "yes"}
    with pytest.raises(Refused, match="retired"):
        choose_outcome(**by, key="employed")
    retire_outcome(**by, key="employed", retired=False)
    choose_outcome(**by, key="employed")
    assert chosen_outcome().is_first
    assert set(outcomes_due()) == {answered, open_}


def test_the_horizon_is_fixed_once_it_has_answers(team, home, housed):
    by = {"actor": team.administrator, "key": housed.key}
    assert change_outcome(**by, wording="housed", days=180).name == "Housed at 180 days"
    answer(team, arrived(team, home), "yes", housed.key)
    with pytest.raises(Refused, match="what they mean"):
        change_outcome(**by, wording="housed", days=730)
    assert change_outcome(**by, wording="in a home", days=180).name == "In a home at 180 days"


@pytest.mark.parametrize(
    ("wording", "days"), [(" ?", 5), ("x" * 41, 5), ("a\0b", 5), ("safe", 0), ("Employed", 90)]
)
def test_a_bad_definition_is_refused(team, wording, days):
    with pytest.raises(Refused):
        define_outcome(actor=team.administrator, wording=wording, days=days)
    assert len(all_outcomes()) == 1


def test_an_answer_that_came_early_is_not_called_too_early_to_know(team, home):
    case = arrived(team, home, days_ago=1)
    client, url = signed_in(team.officer), team.url("cases:detail", case.pk)
    assert "too early" in client.get(url).text
    answer(team, case, "yes")
    assert "too early" not in client.get(url).text


def test_leaving_is_the_no_of_an_outcome_about_staying(team, home):
    kind = define_outcome(actor=team.administrator, wording="there", days=9, about_staying=True)
    case = arrived(team, home, days_ago=9)
    for wrong in ("moved_away", "perhaps"):
        with pytest.raises(Refused, match="one of: Yes, No, Could not be learned"):
            answer(team, case, wrong, kind.key)


def test_another_agency_cannot_answer_or_see_a_kind(team, rival, housed):
    with agency_scope(rival.agency):
        assert len(all_outcomes()) == 1
        with pytest.raises(NotFound):
            record_outcomes(actor=rival.officer, outcomes={}, kind=housed.key)


def test_the_trail_names_the_kind_and_never_the_answer(team, home, housed):
    entries = []
    for given in ("yes", "no", "moved_away", "not_learned"):
        case = arrived(team, home, days_ago=400)
        answer(team, case, given, housed.key)
        entries.append(Entry.objects.order_by("pk").values("before_json", "after_json").last())
    assert all(each == entries[0] for each in entries)
    assert timeline(team, case)[-1] == "recorded answers to “Housed at a year” for this case"


def test_an_edit_keeps_answers_the_export_shows_them_and_erasure_clears_them(team, home, housed):
    case = arrived(team, home, family(team, adult(), adult("WI")), days_ago=400)
    answer(team, case, "moved_away")
    answer(team, case, "yes", housed.key)
    record = records_of(Case.objects.filter(pk=case.pk))[case.pk]
    edited = tuple(replace(each, sex="F", other_outcomes={}) for each in record.members)
    save_cases(actor=team.officer, records=[replace(record, members=edited)])
    [members] = (each for each in case_sections(team.supervisor, case) if each.title == "Members")
    assert members.rows[0]["Employed after arrival"] == "Moved away"
    assert members.rows[0]["Housed at a year"] == "Yes"
    blank_member(team.supervisor, fresh(case), case.members.first())
    assert stored(case) == {}


@pytest.mark.slow
def test_a_kind_is_defined_asked_for_and_answered_through_pages(team, home):
    case = arrived(team, home, days_ago=400)
    answer(team, case, True)
    officer, due = signed_in(team.officer), team.url("cases:outcomes")
    assert 'name="kind"' not in officer.get(due).text
    form = {"wording": "<b>housed", "days": 365, "asked_from": day(-500)}
    saved = signed_in(team.administrator).post(team.url("cases:define_outcome"), form, follow=True)
    assert "It is due now for 1 case" in saved.text
    key, member = all_outcomes()[1].key, case.members.get().pk
    assert f"?kind={key}" in officer.get(team.url("home")).text
    assert "Was each adult &lt;b&gt;housed a year after arrival?" in officer.get(due).text
    assert officer.get(team.url("cases:detail", case.pk)).text.count("Save outcomes") == 2
    given = {"kind": key, f"was-{member}": "unknown", f"outcome-{member}": "not_learned"}
    officer.post(team.url("cases:save_outcomes"), given)
    assert stored(case) == {"employed": "yes", key: "not_learned"}
