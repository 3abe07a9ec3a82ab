"""Families that are known only in part, from import to page, API, export and erasure."""

from datetime import timedelta

import pytest
from django.utils import timezone

from annie.affiliates.models import Service
from annie.api.serializers.cases import CaseChange, record_fields
from annie.cases.conversion import records_of
from annie.cases.models import Case, Member
from annie.cases.needs import need
from annie.cases.selectors import outcomes_due
from annie.privacy.erasing.records import blank_member
from annie.scoring.scores import people_in
from tests.factories import signed_in
from tests.imports.importing import imported, messages, previewed, verdicts
from tests.scoring.histories import stored_scorer

FAMILIES = "Case,Size,Adults,Children,Country,US Tie\nA,3,1,2,Syria,\nB,4,2,2,Iraq,Buffalo\n"
ARRIVED = f"NY-Buffalo,{timezone.localdate() - timedelta(days=200)}"


@pytest.fixture(autouse=True)
def buffalo(team):
    return team.affiliate("NY-Buffalo")


def members(number, *names):
    return list(Member.objects.filter(case__number=number).values_list(*names))


def history(team, columns, *rows):
    lines = [f"Case,{columns},Affiliate,Arrival Date", *(f"{row},{ARRIVED}" for row in rows)]
    return imported(team, "arrivals", "\n".join(lines))


def erase(team, number, seq):
    case = Case.objects.get(number=number)
    blank_member(team.supervisor, case, case.members.get(seq=seq))


def test_family_rows_are_stored_scored_and_counted_with_no_invented_age(team, buffalo):
    imported(team, "arrivals", FAMILIES)
    a, b = Case.objects.order_by("number")
    assert (a.size, a.single_parent, a.tied_to, a.ages) == (3, True, None, [])
    assert (b.size, b.single_parent, b.tied_to) == (4, False, buffalo)
    assert not Member.objects.exclude(birth_date=None, age=None, birth_year=None).exists()
    adults = [each for each in people_in(Case.objects.filter(pk=b.pk)) if each.working_age]
    assert [(each.age, each.children, each.case_size) for each in adults] == [(None, 2, 4)] * 2
    bands = {(5, 17): 2, (0, 4): 0, (18, None): 2, (65, None): 0, (None, None): 4}
    for (low, high), count in bands.items():
        service = Service(pk=99, rule=Service.Rule.MEMBERS, age_from=low, age_to=high)
        assert need(b, service) == count
    assert verdicts(imported(team, "arrivals", FAMILIES)) == (0, 0, 2, 0)


def test_a_tie_may_name_an_affiliate_by_its_recorded_city(team):
    harbour = team.affiliate("Harbour House", city="Dayton", region="OH")
    imported(team, "arrivals", 'Case,Size,US Tie\nA,2,dayton\nB,3,"Dayton, OH"\n')
    assert [case.tied_to for case in Case.objects.all()] == [harbour, harbour]


@pytest.mark.slow
def test_an_explanation_says_that_a_family_is_only_counted(team):
    version = stored_scorer(team, team.affiliate("Goodwork", 50), team.affiliate("Slackwater", 50))
    imported(team, "arrivals", "Case,Adults,Children\nA,2,1\n")
    url = team.url("scoring:explain", version.pk, Case.objects.get(number="A").pk)
    page = signed_in(team.officer).get(url).text
    assert "of 2 adults are predicted" in page
    assert "no age for 2 adults and 1 child" in page


@pytest.mark.slow
def test_the_case_and_the_board_say_what_is_not_known(team):
    team.family("whole", size=2)
    imported(team, "arrivals", FAMILIES)
    round_, client = team.round(Case.objects.all(), optimised=False), signed_in(team.officer)
    for number, said in (("A", True), ("whole", False)):
        pk = Case.objects.get(number=number).pk
        for url in (team.url("cases:detail", pk), team.url("placements:case", round_.pk, pk)):
            assert ("no age for 1 adult and 2 children" in client.get(url).text) is said
            assert ("partly described" in client.get(url).text) is said


@pytest.mark.slow
@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_an_export_carries_what_stands_in_for_a_birth_date(team, format):
    imported(team, "arrivals", "Case,DOB,Age,Adults,Children\nA,Mar-85,,2,2\nA,,7,2,2\n")
    before = list(records_of(Case.objects.all()).values())
    content = signed_in(team.officer).get(team.url("imports:export_cases", format)).content
    assert verdicts(imported(team, "arrivals", content)) == (0, 0, 1, 0)
    Member.objects.update(birth_year=None, birth_month=None, age=None, age_group="")
    imported(team, "arrivals", content)
    assert list(records_of(Case.objects.all()).values()) == before


def test_a_request_that_leaves_out_an_age_keeps_it(team):
    imported(team, "arrivals", "Case,Age\nA,41\nA,8\n")
    [stored] = records_of(Case.objects.all()).values()
    body = CaseChange(data={"revision": 1, "members": [{"seq": 1}, {"seq": 2, "age": None}]})
    body.is_valid(raise_exception=True)
    changed = record_fields(body.validated_data, stored.members)["members"]
    assert [member.age for member in changed] == [41, None]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("column", "cells"),
    [("DOB", ["1980-02-14", "1984-05-20", "2001-08-21"]), ("Age", ["41", "40", "19"])],
)
def test_rows_in_another_order_leave_outcomes_with_their_people(team, column, cells):
    outcomes = zip(cells, ("Y", "N", ""), strict=True)
    history(team, f"{column},Employed", *(f"A,{cell},{outcome}" for cell, outcome in outcomes))
    before = members("A", "seq", "birth_date", "age", "employed")
    again = history(team, column, *(f"A,{cell}" for cell in reversed(cells)))
    assert verdicts(again) == (0, 0, 1, 0)
    assert members("A", "seq", "birth_date", "age", "employed") == before


def test_someone_who_joins_at_the_top_takes_a_new_number(team):
    imported(team, "arrivals", "Case,Sex,Age\nA,F,30\nA,M,5\n")
    imported(team, "arrivals", "Case,Sex,Age\nA,F,0\nA,M,6\nA,F,31\n")
    assert members("A", "seq", "age") == [(1, 31), (2, 6), (3, 0)]


def test_a_family_row_keeps_the_details_that_were_added_since(team):
    people = "Case,Relationship,DOB,Language\nA,Son,2018-07-20,Kurdish\nA,PA,1985-03-24,Arabic\n"
    imported(team, "arrivals", people)
    before = members("A", "seq", "birth_date", "languages")
    imported(team, "arrivals", "Case,Adults,Children,Language\nA,1,2,Arabic\n")
    assert members("A", "seq", "birth_date", "languages") == [*before, (3, None, [])]


@pytest.mark.slow
@pytest.mark.parametrize(
    "file", ["Case,Adults,Children,Country\nA,2,1,Syria\n", "Case,Size,Age\nA,3,40\nA,3,7\n"]
)
def test_an_erased_member_does_not_return_in_a_file_without_seq(team, file):
    imported(team, "arrivals", file)
    erase(team, "A", 1)
    before = records_of(Case.objects.all())
    again = imported(team, "arrivals", file)
    assert verdicts(again) == (0, 0, 1, 0)
    assert records_of(Case.objects.all()) == before
    assert members("A", "age", "age_group", "nationality")[0] == (None, "", "")
    assert not Case.objects.get().single_parent


def test_erasing_one_child_leaves_a_single_parent_single(team):
    imported(team, "arrivals", FAMILIES)
    erase(team, "A", 3)
    assert Case.objects.get(number="A").single_parent


def test_outcomes_fall_due_for_adults_with_no_birth_date(team):
    year = timezone.localdate().year
    rows = ["a,,41", "b,,adult", f"c,{year - 30},", "d,,8", "e,,child", f"f,{year - 80},", "g,,"]
    history(team, "DOB,Age", *rows)
    assert sorted(case.number for case in outcomes_due()) == ["a", "b", "c"]


def test_outcomes_need_no_seq_where_the_person_is_clear(team):
    history(team, "DOB", "A,1985-03-24", "A,2018-07-20", "B,1980-02-14", "B,1984-05-20")
    unclear = previewed(team, "outcomes", "Case,Employed\nB,Y\n")
    assert messages(unclear, "errors") == ["Case B has 2 members who may be of working age."]
    imported(team, "outcomes", "Case,DOB,Employed\nA,,Y\nB,1984-05-20,N\n")
    assert members("A", "employed") == [(True,), (None,)]
    assert members("B", "employed") == [(None,), (False,)]
