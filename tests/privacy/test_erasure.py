from dataclasses import replace
from pathlib import Path

import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.utils import timezone

import estimation
import matching
from annie.audit import selectors as trail
from annie.audit.models import Entry, Note
from annie.audit.verification import verify
from annie.cases.conversion import records_of
from annie.cases.models import Case, Member
from annie.cases.selectors import relatives_of
from annie.cases.services import closing, constraints, travel
from annie.cases.services.cancelling import rebook_cases
from annie.cases.services.intake import save_cases
from annie.cases.services.notes import add_note
from annie.cases.services.outcomes import record_outcomes
from annie.common.errors import NotFound, Refused
from annie.jobs.models import Job
from annie.placements.models import Round, Run, Seat
from annie.privacy.case_numbers import Numbers
from annie.privacy.erasing.copies import SCRUB_JOB, retry_scrubs
from annie.privacy.models import Archive
from annie.privacy.services.erasure import erase_case, erase_member
from annie.reports.backtests.services import start_backtest
from annie.reports.models import Backtest, BacktestPart
from annie.scoring.services.training import request_training
from tests.factories import run_job, signed_in
from tests.imports.importing import commit, imported, messages, previewed, settled, verdicts
from tests.privacy import planting
from tests.privacy.planting import NUMBER, RECORD, arrived, found_in_tables, plant, totals
from tests.scoring.histories import add_history, stored_scorer, train_quickly, two_towns


def erase(team, case, seq=None):
    """Returns the case as it is left."""
    given = {"actor": team.supervisor, "confirmation": case.number}
    if seq is None:
        erase_case(case=case, **given)
    else:
        erase_member(member=Member.objects.get(case=case, seq=seq), **given)
    return Case.objects.get(pk=case.pk)


def found_on_disk(words):
    path = Path(connection.settings_dict["NAME"])
    disk = b"".join(each.read_bytes() for each in path.parent.glob(f"{path.name}*"))
    return [word for word in words if len(word) > 3 and word.encode() in disk]


def every_page_opens(team, planted):
    client, pk = signed_in(team.supervisor), planted.case.pk
    urls = [team.url(name) for name in ("home", "cases:list", "reports:trail", "reports:overrides")]
    urls += [team.url(name, pk) for name in ("cases:detail", "reports:case_record", "privacy:case")]
    urls += [team.url("privacy:export", pk, "html"), team.url("imports:export_cases", "csv")]
    for round_ in planted.rounds:
        urls += [team.url(f"placements:{name}", round_.pk) for name in ("board", "review")]
        steps = trail.entries_about(round_).filter(action__in=["round.optimised", "round.moved"])
        urls += [team.url("placements:replay", round_.pk, entry.number) for entry in steps]
    urls.append(team.url("placements:case", planted.rounds[-1].pk, pk))
    assert {url: client.get(url).status_code for url in urls} == dict.fromkeys(urls, 200)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("seq", "words"),
    [(None, planting.OF_THE_CASE), (1, planting.OF_THE_MOTHER)],
    ids=["case", "one"],
)
def test_erasure_leaves_no_marker_anywhere_and_breaks_nothing(committed, team, seq, words):
    planted = plant(team)
    before, found = totals(team), found_in_tables(words)
    assert {word for _, word in found} == set(words)
    holders = {"audit_note", "cases_case", "jobs_job", "placements_override", "transfers_content"}
    assert {table for table, _ in found} >= holders
    assert seq or ("placements_run", NUMBER) in found

    case = erase(team, planted.case, seq)

    assert found_in_tables(words) == set()
    assert not Archive.objects.exists()
    assert totals(team) == before
    assert verify(team.agency).whole
    assert list(Note.objects.values_list("text", flat=True)) == ["Unrelated, and kept"]
    seats = Seat.objects.filter(case=case)
    assert [(s.member_scores, len(set(s.closing_scores.values()))) for s in seats] == [(None, 1)]
    for run in Run.objects.all():
        told = matching.Problem.from_dict(run.problem).case(str(case.pk))
        assert (told.member_scores, told.unmet, len(set(told.scores.values()))) == ({}, {}, 1)
        assert seq or not (told.excluded or told.urgent or told.waiting_days)
    if connection.vendor == "sqlite":
        assert found_on_disk(words)
        assert run_job(Job.objects.get(kind=SCRUB_JOB)).state == "done"
        assert found_on_disk([*words, "Unrelated"]) == ["Unrelated"]
    every_page_opens(team, planted)


def test_the_rest_of_the_family_keeps_its_details_and_is_not_made_a_single_parent(team):
    [case] = save_cases(actor=team.officer, records=[RECORD])
    case = erase(team, case, 2)
    mother, father, child = records_of(Case.objects.all())[case.pk].members
    assert (mother, child) == (planting.MOTHER, planting.CHILD)
    assert father == type(father)(2, "SP")
    assert (case.size, case.single_parent, case.spoken_languages) == (3, False, ["Xhosarian"])


@pytest.mark.slow
def test_an_erased_member_counts_through_edits_and_arrival_until_they_leave_the_case(
    team, table_of
):
    north = team.affiliate("North", 9)
    planting.count_services(team)
    [case] = save_cases(actor=team.officer, records=[RECORD])
    table = table_of([case])
    held = totals(team)
    erase(team, erase(team, case, 3), 1)
    assert totals(team) == held
    table.submit()
    table.approve()

    def edit(members):
        [record] = records_of(Case.objects.all()).values()
        save_cases(actor=team.officer, records=[replace(record, members=record.members[members])])
        return [balance.placed for balance in totals(team)[north.pk].values()]

    travel.record_arrival(actor=team.officer, case_ids=[case.pk], day=timezone.localdate())
    assert edit(slice(None)) == [3, 1, 1, 1]
    assert edit(slice(2)) == [2, 0, 1, 1]
    assert verdicts(previewed(team, "arrivals", planting.FILE)) == (0, 0, 1, 0)


@pytest.mark.slow
def test_an_open_round_is_scored_again_without_the_erased_member(team, table_of):
    stored_scorer(team, team.affiliate("North", 9), team.affiliate("South", 9), active=True)
    [case] = save_cases(actor=team.officer, records=[RECORD])
    table = table_of([case])
    before = Seat.objects.get().member_scores
    erase(team, case, 1)
    assert Seat.objects.get().member_scores not in (None, before)
    table.optimise()
    assert table.places() == {NUMBER: "North"}


def test_a_waiting_case_leaves_its_round_and_cannot_be_rebooked(week, team):
    week.submit()
    case = erase(team, week.a)
    assert (case.status, case.supplied_scores) == ("cancelled", None)
    assert set(week.places()) == {"B", "C"}
    with pytest.raises(Refused, match="erased"):
        rebook_cases(actor=team.officer, case_ids=[case.pk])
    week.approve()
    assert Round.objects.get().state == "approved"


def test_relatives_still_settle_together_where_the_erased_family_did(team):
    north = team.affiliate("North", 9)
    middle, one, other = arrived(team, "MIDDLE", north), team.family("ONE"), team.family("OTHER")
    for relative in (one, other):
        constraints.add_cross_reference(actor=team.officer, case=middle, other=relative)
    assert erase(team, middle).group is None
    one.refresh_from_db()
    assert [(each, each.tied_to) for each in relatives_of(one)] == [(other, north)]
    assert one.tied_to == north
    assert verify(team.agency).whole


@pytest.mark.slow
@pytest.mark.parametrize("seq", [None, 1])
@pytest.mark.parametrize("others", [0, 201], ids=["few", "many"])
def test_an_old_file_says_so_and_brings_nothing_back(team, seq, others):
    file = planting.FILE + "".join(f"N{at},1,,\n" for at in range(others))
    imported(team, "arrivals", file)
    erase(team, Case.objects.get(number=NUMBER), seq)
    again = previewed(team, "arrivals", file.replace(NUMBER, NUMBER.lower()) + "NEW-1,1,,\n")
    assert verdicts(again) == (1, 0, others + 1, 0)
    assert any("has been erased" in message for message in messages(again, "notes"))
    commit(team, again)
    assert settled(again).state == "committed"
    assert Case.objects.count() == others + 2
    assert not found_in_tables(["Zebrapox", "1983-07-19"])


def test_a_family_that_is_referred_again_can_be_added_by_hand(team):
    shell = erase(team, team.family(NUMBER))
    [anew] = save_cases(actor=team.officer, records=[RECORD], must_be_new=True)
    assert anew != shell
    assert save_cases(actor=team.officer, records=[RECORD]) == [anew]


def test_nothing_can_be_written_to_what_is_erased(team):
    north = team.affiliate("North")
    shell, part = erase(team, arrived(team, "WHOLE", north)), arrived(team, "PART", north)
    [record] = records_of(Case.objects.filter(pk=part.pk)).values()
    erase(team, part, 2)
    by = {"actor": team.officer}
    for attempt in (
        lambda: add_note(**by, case=shell, note="Her name"),
        lambda: constraints.set_tie(**by, case=shell, affiliate=north),
        lambda: constraints.add_cross_reference(**by, case=part, other=shell),
        lambda: closing.reopen_cases(**by, case_ids=[shell.pk]),
        lambda: save_cases(**by, records=[replace(RECORD, number=shell.number)]),
        lambda: save_cases(**by, records=[record]),
        lambda: record_outcomes(**by, outcomes={part.members.get(seq=2).pk: True}),
        lambda: erase(team, shell),
        lambda: erase(team, part, 2),
    ):
        with pytest.raises(Refused, match="erased"):
            attempt()


def test_an_import_that_is_under_way_saves_nothing(team):
    case = team.family(NUMBER)
    job = commit(team, previewed(team, "arrivals", planting.FILE))
    erase(team, case, 1)
    assert run_job(job).state == "cancelled"
    assert not found_in_tables(["Zebrapox"])


def test_a_backtest_that_holds_cases_is_cancelled(team):
    case = arrived(team, NUMBER, team.affiliate("North", 9))
    backtest = start_backtest(actor=team.officer, fiscal_year=team.year)
    BacktestPart.objects.create(backtest=backtest, name="problem", data={case.pk: 0.5})
    erase(team, case)
    assert (Backtest.objects.get().state, BacktestPart.objects.count()) == ("cancelled", 0)


@pytest.mark.slow
def test_training_goes_on_without_those_who_are_erased(team, monkeypatch):
    monkeypatch.setattr(estimation, "train", train_quickly)
    cases = add_history(team, two_towns("Goodwork", "Slackwater"))
    erase(team, cases[0])
    erase(team, cases[1], 1)
    job = run_job(request_training(actor=team.officer))
    assert job.state == "done", job.error


@pytest.mark.parametrize(
    "statement", ["DELETE FROM audit_note", "UPDATE audit_note SET text = 'X'"]
)
def test_erasure_does_not_excuse_a_note_that_was_tampered_with(team, statement):
    case = team.family(NUMBER)
    add_note(actor=team.officer, case=case, note="First")
    tampered = trail.entries().first().number
    connection.cursor().execute(statement)
    add_note(actor=team.officer, case=case, note="Second")
    erase(team, case)
    assert Entry.objects.get(action="notes.erased").after == {"entries": [tampered + 1]}
    assert verify(team.agency).broken_at == tampered


def test_only_a_supervisor_of_the_agency_who_types_the_number_erases(team, rival):
    case = team.family(NUMBER)
    for service, given in (
        (erase_case, {"case": case}),
        (erase_member, {"member": case.members.get()}),
    ):
        for actor in (team.officer, team.auditor, team.administrator):
            with pytest.raises(PermissionDenied):
                service(actor=actor, confirmation=NUMBER, **given)
        with pytest.raises(NotFound):
            service(actor=rival.supervisor, confirmation=NUMBER, **given)
        with pytest.raises(Refused, match=f"Type “{NUMBER}”"):
            service(actor=team.supervisor, confirmation="yes", **given)
    assert case.members.get().nationality == "COD"


def test_erasure_leaves_another_agencys_case_of_the_same_number(team, rival):
    theirs = rival.family(NUMBER)
    add_note(actor=rival.officer, case=theirs, note=NUMBER)
    erase(team, team.family(NUMBER))
    assert Case.unscoped.get(pk=theirs.pk).number == Note.unscoped.get().text == NUMBER


def test_the_page_asks_for_the_number_and_the_timeline_tells_who_erased(team):
    client, url = signed_in(team.supervisor), team.url("privacy:erase", team.family(NUMBER).pk)
    assert "still waits for a place" in client.get(url).text
    assert "Nothing was saved" in client.post(url, {"confirmation": "QZX"}).text
    page = client.post(url, {"confirmation": f" {NUMBER.lower()} "}, follow=True).text
    assert "Harbour supervisor</strong> erased this case" in page
    assert NUMBER not in page


def test_a_scrub_that_failed_is_tried_again(team):
    erase(team, team.family(NUMBER))
    scrubs = Job.objects.filter(kind=SCRUB_JOB, state="queued")
    scrubs.update(state="failed")
    retry_scrubs()
    assert scrubs.count() == (connection.vendor == "sqlite")


@pytest.mark.parametrize(
    ("number", "text", "left"),
    [
        ("00412", "See 00412, not 004123.", "See [erased], not 004123."),
        ("KE-12/a", "with ke-12/A", "with [erased]"),
        ("3", "Case 3 has 3 children", "[erased] has 3 children"),
        ("2026", "#2026 came in 2026", "[erased] came in 2026"),
    ],
)
def test_a_number_is_found_in_text_only_where_it_names_the_case(number, text, left):
    assert Numbers([number]).removed_from(text) == left
