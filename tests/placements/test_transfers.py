"""Every way in which a case's affiliate can change after approval is accounted for."""

import csv
from dataclasses import replace

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from annie.accounts.models import Notification
from annie.audit.services import change
from annie.audit.verification import verify
from annie.cases.conversion import records_of
from annie.cases.models import Case
from annie.cases.services import common, constraints, travel
from annie.cases.services.cancelling import cancel_cases, rebook_cases
from annie.cases.services.intake import save_cases
from annie.common.errors import Refused
from annie.privacy.exporting.case_export import case_sections
from annie.privacy.services.erasure import erase_case
from annie.tenancy.roles import Permission
from tests.api.support import Api
from tests.cases.families import fresh
from tests.factories import signed_in
from tests.imports.importing import imported
from tests.privacy.planting import arrived, found_in_tables

NOTE = "Her aunt Quillfeather has a room"


@pytest.fixture
def approved(week, team):
    """A is at North, and B and C are at South. East has room, and scores for none of them."""
    week.east = team.affiliate("East", 20)
    team.approve_capacity(week.north, 20)
    week.submit()
    week.approve()
    Notification.objects.all().delete()
    return week


@pytest.fixture
def family(team, table_of):
    """A case with members, which a round placed at West."""
    west, case = team.affiliate("West", 9), team.family("F")
    table = table_of([case])
    table.submit()
    table.approve()
    vars(table).update(case=case, west=west, east=team.affiliate("East", 9))
    Notification.objects.all().delete()
    return table


def transfer(team, case, to, actor=None, **given):
    data = {"to": to.pk, "revision": fresh(case).revision, "reason": "Housing", "note": NOTE}
    url = team.url("cases:transfer", case.pk)
    return signed_in(actor or team.officer).post(url, {**data, **given})


def rates(team, **query):
    return Api(team.auditor).get("reports/overrides/", **query)


def counts(groups):
    return {each["name"]: (each["overrides"], each["transfers"]) for each in groups}


def listed(team, table):
    return Api(team.auditor).all(f"rounds/{table.round.pk}/transfers/")


def exported(team, table):
    file = signed_in(team.supervisor).get(team.url("placements:export", table.round.pk, "csv"))
    rows = csv.DictReader(file.content.decode("utf-8-sig").splitlines())
    return {row["Case Number"]: row for row in rows}


def give_up_place(team, case):
    cancel_cases(actor=team.officer, case_ids=[case.pk], note="Flight")
    rebook_cases(actor=team.officer, case_ids=[case.pk], to_former=False)


def edit_as_arrived(team, case, place):
    record = records_of(Case.objects.filter(pk=case.pk))[case.pk]
    record = replace(record, affiliate=place.name, arrived_on=timezone.localdate())
    save_cases(actor=team.officer, records=[record])


def import_as_arrived(team, case, place):
    file = f"Case Number,Seq,Affiliate,Arrival Date\n{case},1,{place},{timezone.localdate()}\n"
    imported(team, "arrivals", file)


@pytest.mark.slow
@pytest.mark.parametrize("reason", ["", "A whim"])
def test_the_page_needs_a_reason_from_the_list_and_keeps_what_was_typed(approved, team, reason):
    page = transfer(team, approved.b, approved.north, reason=reason)
    assert fresh(approved.b).affiliate == approved.south
    assert list(page.context["form"].errors) == ["reason"]
    assert NOTE in page.text


def test_supervisors_are_told_without_the_case_or_its_place_going_by_email(approved, team):
    transfer(team, approved.b, approved.north, note="")
    [told] = Notification.objects.all()
    assert (told.user, told.text) == (team.supervisor.user, "Harbour officer transferred 1 case.")
    assert told.path == team.url("reports:case_record", approved.b.pk)


def test_a_transfer_counts_in_the_rates(approved, team):
    assert rates(team)["total"]["overrides"] == 0
    transfer(team, approved.b, approved.north)
    found = rates(team)
    assert (found["total"]["cases"], found["total"]["overrides"]) == (3, 1)
    assert found["total"]["score_change"] == pytest.approx(0.1)
    assert counts(found["by_reason"]) == {"Housing": (1, 1)}
    assert counts(found["by_affiliate"]) == {"South": (1, 1), "North": (0, 0)}
    assert rates(team, fiscal_year=team.year - 1)["total"]["transfers"] == 0


def test_a_case_counts_once_however_often_it_moves_and_each_move_has_its_author(week, team):
    team.approve_capacity(week.north, 20)
    week.move(week.b, week.north)
    week.submit()
    week.approve()
    transfer(team, week.b, week.south, team.supervisor, reason="Other")
    transfer(team, week.b, week.north, team.supervisor, reason="Other")
    found = rates(team)
    assert counts([found["total"]]) == {"All": (1, 2)}
    assert found["total"]["score_change"] == pytest.approx(0.1)
    assert counts(found["by_reason"]) == {"Housing": (1, 0), "Other": (1, 2)}
    assert counts(found["by_officer"]) == {"Harbour officer": (1, 0), "Harbour supervisor": (1, 2)}
    assert exported(team, week)["B"]["Transferred To"] == "South; North"


@pytest.mark.slow
def test_it_shows_on_summary_record_and_export_and_its_note_only_to_case_readers(approved, team):
    summary = team.url("placements:review", approved.round.pk)
    record = team.url("reports:case_record", approved.b.pk)
    assert "Transfers" not in signed_in(team.auditor).get(summary).text
    transfer(team, approved.b, approved.north)
    for actor, url, noted in (
        (team.supervisor, summary, True),
        (team.auditor, summary, False),
        (team.supervisor, record, False),
    ):
        text = signed_in(actor).get(url).text
        assert ("Transfers" in text, "Housing" in text, NOTE in text) == (True, True, noted)
    rows = exported(team, approved)
    columns = ("Affiliate", "Now At", "Transfer Reason")
    assert [rows["B"][each] for each in columns] == ["South", "North", "Housing"]
    assert [rows["C"][each] for each in columns] == ["South", "South", ""]
    assert "Harbour officer" not in str(rows)
    assert NOTE not in str(rows)
    assert listed(team, approved)[0]["note"] is None
    assert Api(team.officer).all(f"cases/{approved.b.pk}/transfers/")[0]["note"] == NOTE


def test_a_program_that_sends_no_listed_reason_still_works_and_is_counted(approved, team):
    api, path = Api(team.officer), f"cases/{approved.b.pk}/transfer/"
    body = {"to": approved.north.pk, "revision": fresh(approved.b).revision}
    assert api.error("POST", path, **body)[0] == 400
    assert api.error("POST", path, **body, reason="A whim")[1] == "refused"
    moved = api.post(path, **body, note=NOTE)
    assert counts(rates(team)["by_reason"]) == {"No listed reason": (1, 1)}
    api.post(path, to=approved.south.pk, revision=moved["revision"], reason="Other")
    assert [each["reason"] for each in listed(team, approved)] == ["", "Other"]
    assert Notification.objects.count() == 2


def test_a_transfer_as_the_first_release_recorded_it_is_counted(approved, team):
    with change(team.officer, Permission.EDIT_CASES) as trail:
        common.update_cases([approved.b], affiliate=approved.north)
        before = {"affiliate": approved.south.pk, "fiscal_year": team.year}
        after = {"affiliate": approved.north.pk, "fiscal_year": team.year, "accepted": []}
        common.record_for_cases(
            trail, "cases.transferred", [approved.b], note=NOTE, before=before, **after
        )
    assert rates(team)["total"]["overrides"] == 1
    record = signed_in(team.auditor).get(team.url("reports:case_record", approved.b.pk))
    assert "No listed reason" in record.text


def test_a_cross_referenced_case_that_moves_along_counts_in_its_own_round(approved, team, table_of):
    cousin = team.outline(1, {approved.north: 0.1, approved.south: 0.9}, "D")
    later = table_of([cousin], name="Week 2")
    later.submit()
    later.approve()
    constraints.add_cross_reference(actor=team.officer, case=approved.b, other=cousin)
    transfer(team, approved.b, approved.north)
    assert rates(team)["total"]["overrides"] == 2
    assert [each["case"] for each in listed(team, approved)] == [approved.b.pk]
    assert [each["score_change"] for each in listed(team, later)] == [pytest.approx(-0.8)]


@pytest.mark.slow
@pytest.mark.parametrize("arrive", [edit_as_arrived, import_as_arrived])
def test_giving_up_a_place_and_arriving_elsewhere_is_a_transfer(family, team, arrive):
    give_up_place(team, family.case)
    arrive(team, family.case, family.east)
    assert fresh(family.case).affiliate == family.east
    assert rates(team)["total"]["overrides"] == 1
    [found] = listed(team, family)
    assert (found["origin"], found["to"]) == (family.west.pk, family.east.pk)
    assert found["on_arrival"]
    assert Notification.objects.filter(user=team.supervisor.user, text__contains="without a round")


def test_coming_back_to_the_approved_place_is_no_transfer(family, team):
    cancel_cases(actor=team.officer, case_ids=[family.case.pk], note="Flight")
    rebook_cases(actor=team.officer, case_ids=[family.case.pk])
    give_up_place(team, family.case)
    edit_as_arrived(team, family.case, family.west)
    assert (listed(team, family), rates(team)["total"]["overrides"]) == ([], 0)


def test_neither_an_edit_nor_an_import_moves_a_placed_case(family, team):
    with pytest.raises(Refused):
        edit_as_arrived(team, family.case, family.east)
    import_as_arrived(team, family.case, family.east)
    assert fresh(family.case).affiliate == family.west


def test_a_later_round_is_its_own_decision_and_takes_the_later_transfers(family, team, table_of):
    give_up_place(team, family.case)
    later = table_of([family.case], optimised=False, name="Week 2")
    later.move(family.case, family.east)
    later.submit()
    later.approve()
    summary = signed_in(team.auditor).get(team.url("placements:review", family.round.pk))
    assert "Now at East" in summary.text
    transfer(team, family.case, family.west)
    assert (len(listed(team, family)), len(listed(team, later))) == (0, 1)


def test_a_transfer_of_a_case_that_no_round_placed_is_counted_apart(family, team):
    case = arrived(team, "OLD", family.west)
    travel.correct_arrival(actor=team.officer, case=case, day=None, note="Not yet")
    transfer(team, case, family.east)
    found = rates(team)
    assert (found["total"]["overrides"], found["transfers_outside_rounds"]) == (0, 1)
    assert rates(team, fiscal_year=team.year - 1)["transfers_outside_rounds"] == 0


@pytest.mark.slow
def test_its_note_is_exported_and_erased_with_the_case_and_it_still_counts(approved, team):
    transfer(team, approved.b, approved.north)
    held = str(case_sections(team.supervisor, fresh(approved.b)))
    assert (NOTE in held, "Housing" in held) == (True, True)
    erase_case(actor=team.supervisor, case=fresh(approved.b), confirmation="B")
    assert found_in_tables(["Quillfeather"]) == set()
    [found] = listed(team, approved)
    assert (found["reason"], found["score_change"]) == ("Housing", None)
    assert verify(team.agency).whole


@pytest.mark.slow
def test_more_transfers_cost_no_more_queries(approved, team):
    api, costs = Api(team.auditor), []
    api.get("rounds/")
    for places in ([approved.north], [approved.south, approved.north]):
        for place in places:
            transfer(team, approved.b, place)
        with CaptureQueriesContext(connection) as queries:
            found = api.all(f"rounds/{approved.round.pk}/transfers/")
        costs.append(len(queries))
    assert (len(found), costs[0]) == (3, costs[1])
