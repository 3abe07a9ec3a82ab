"""A planted name is shown to officers, goes nowhere else, and is gone after erasure."""

import io
import logging
import re
from collections import Counter
from html import unescape
from zipfile import ZipFile

import pytest
from django.db import transaction
from django.urls import reverse
from django.utils import timezone

import estimation
from annie.accounts.services.notification_emails import email_notifications
from annie.audit.models import Note
from annie.cases.models import Case, Member
from annie.cases.services.intake import save_cases
from annie.cases.services.notes import add_note
from annie.cases.services.outcomes import record_outcomes
from annie.cases.services.travel import record_arrival
from annie.common.errors import Refused
from annie.jobs.models import Job
from annie.placements.models import Round
from annie.privacy.models import Archive
from annie.privacy.selectors import names_in
from annie.privacy.services import erasure, retention
from annie.privacy.services.archives import request_archive
from annie.privacy.services.names import erase_names
from annie.records.cases import CaseRecord, MemberRecord
from annie.reports.backtests.services import start_backtest
from annie.scoring.models import ScorerVersion
from annie.scoring.services.activation import activate_scorer
from annie.scoring.services.training import request_training
from tests.api.support import Api
from tests.cases.test_names import keep_names, search
from tests.factories import run_job, signed_in
from tests.imports.importing import imported
from tests.privacy.planting import arrived, found_in_tables
from tests.rounds import Table
from tests.routes.table import ApiRoute, Route, populate, routes
from tests.scoring.histories import add_history, train_quickly, two_towns

GIVEN, FAMILY, CHILD, PHONE, EMAIL = WORDS = (
    "Ysmerelda",
    "Quorvath",
    "Wrenzibar",
    "7700900461",
    "yq.planted@example.org",
)
FILE = f"""Case Number,Seq,Relationship,DOB,Given Name,Family Name,Phone,Email,Allocation Date
P-100,1,PA,1985-02-03,{GIVEN},{FAMILY},{PHONE},{EMAIL},2024-01-17
P-100,2,SO,2015-02-03,,{FAMILY},,,2024-01-17
"""
ONLY_MEMBERS = {("cases_member", word) for word in WORDS}
_ALIKE = 4  # The crawl opens this many addresses that differ only in their numbers.


def words_in(text):
    return {word for word in WORDS if word.casefold() in text.casefold()}


def text_of(response):
    content = response.getvalue()
    if content.startswith(b"PK"):
        archive = ZipFile(io.BytesIO(content))
        content = b"".join(map(archive.read, archive.namelist()))
    return content.decode(errors="replace")


def work_through_jobs(watch):
    while job := Job.objects.filter(state=Job.State.QUEUED).order_by("pk").first():
        job = run_job(job)
        assert job.state == "done", job.error
        watch()


def responses_for(team, actor, objects, round_):
    """Yield each listed page and API answer, and each page that links lead to from them."""
    client, token = signed_in(actor), Api(actor).client
    queue = [team.url("home"), team.url("placements:board", round_.pk)]
    for route in routes(Route):
        queue.append(team.url(route.name, *route.arguments(objects)) + route.query)
    for route in routes(ApiRoute):
        address = reverse(route.name, args=route.arguments(objects))
        for each in {address, re.sub(r"rounds/\d+", f"rounds/{round_.pk}", address)}:
            with transaction.atomic():
                response = token.generic(route.method, each)
                transaction.set_rollback(True)
            yield each, response
    shapes = Counter()
    for address in queue:
        yield address, (response := client.get(address))
        for link in map(unescape, re.findall(r'<a [^>]*href="(/[^"#]*)', text_of(response))):
            shape = re.sub(r"\d+", "", link)
            if link.startswith(team.url("home")) and link not in queue and shapes[shape] < _ALIKE:
                shapes[shape] += 1
                queue.append(link)


@pytest.mark.slow
def test_a_name_goes_through_a_whole_life_and_reaches_only_those_who_see_cases(
    committed, team, caplog, capfd, mailoutbox, monkeypatch, settings
):
    caplog.set_level(logging.DEBUG)
    monkeypatch.setattr(estimation, "train", train_quickly)
    officer, supervisor = team.officer, signed_in(team.supervisor)

    def only_members_hold_it():
        assert found_in_tables(WORDS) == ONLY_MEMBERS

    keep_names(team)
    north, south = team.affiliate("North", 20), team.affiliate("South", 20)
    add_history(team, two_towns("North", "South"))
    imported(team, "arrivals", FILE)
    case, api = Case.objects.get(number="P-100"), Api(officer)
    members = api.get(f"cases/{case.pk}/")["members"]
    members[1]["given_name"] = CHILD
    api.patch(f"cases/{case.pk}/", revision=case.revision, members=members)
    assert api.all("cases/", name=FAMILY)
    assert FAMILY in search(team, f"{FAMILY} {GIVEN}").text
    assert FAMILY in supervisor.get(team.url("placements:create")).text
    only_members_hold_it()

    request_training(actor=officer)
    work_through_jobs(only_members_hold_it)
    activate_scorer(actor=team.supervisor, version=ScorerVersion.objects.get())
    other = team.family("OTHER-1")
    table = Table(team, team.round([case, other]))
    table.move(case, south if table.places()["P-100"] == "North" else north)
    table.lock(case)
    table.optimise()
    assert table.overrides()
    table.submit()
    table.approve()
    settings.SENDS_EMAIL = True
    email_notifications()
    assert mailoutbox
    record_arrival(actor=officer, case_ids=[case.pk], day=timezone.localdate())
    record_outcomes(actor=officer, outcomes={case.members.get(seq=1).pk: True})
    request_training(actor=officer)
    start_backtest(actor=officer, fiscal_year=team.year)
    work_through_jobs(only_members_hold_it)
    run_job(request_archive(actor=team.supervisor))

    # These are the controls: the same search finds the name wherever it belongs.
    for route, expected in (
        (("cases:detail", case.pk), WORDS),
        (("imports:export_cases", "csv"), WORDS),
        (("imports:export_cases", "xlsx"), WORDS),
        (("privacy:export", case.pk, "html"), WORDS),
        (("privacy:export", case.pk, "json"), WORDS),
        (("privacy:archive", Archive.objects.get().pk), WORDS),
        (("placements:board", table.round.pk), (GIVEN, FAMILY, CHILD)),
    ):
        assert words_in(text_of(supervisor.get(team.url(*route)))) == set(expected), route
    only_members_hold_it()

    with transaction.atomic():
        objects = populate(team)
        Member.objects.exclude(case=case).update(given_name=GIVEN, family_name=FAMILY, phone=PHONE)
        shown = set()
        for actor in (team.auditor, team.administrator, team.supervisor):
            for address, response in responses_for(team, actor, objects, table.round):
                text = text_of(response)
                assert response.status_code < 500, address
                outside = re.findall(r'<title>.*?</title>|(?:href|action)="[^"]*', text)
                assert not words_in(f"{outside} {response.headers}"), address
                if words_in(text):
                    assert actor is team.supervisor, address
                    shown.add(address)
        assert {team.url("cases:list"), table.url, "/api/v1/cases/"} <= shown
        only_members_hold_it()
        transaction.set_rollback(True)

    add_note(actor=officer, case=other, note=f"A cousin of {FAMILY.upper()}, {GIVEN}")
    add_note(actor=officer, case=other, note=f"Ring +44 {PHONE}")
    add_note(actor=officer, case=other, note="Unrelated, and kept")
    team.round([team.family("OTHER-2")], name=f"After {GIVEN} {FAMILY}", optimised=False)
    assert ("audit_note", FAMILY) in found_in_tables(WORDS)
    erasure.erase_case(actor=team.supervisor, case=case, confirmation="P-100")
    assert found_in_tables(WORDS) == set()
    assert Note.objects.filter(text="Unrelated, and kept").exists()
    assert Round.objects.filter(name="After [erased]").exists()

    mail = [each.message().as_string() for each in mailoutbox]
    assert not words_in(f"{caplog.text} {capfd.readouterr()} {mail}")
    logging.getLogger("annie").debug(GIVEN)
    assert words_in(caplog.text) == {GIVEN}


@pytest.fixture
def case(team):
    keep_names(team)
    imported(team, "arrivals", FILE.replace(f",,{FAMILY}", f",{CHILD},{FAMILY}"))
    return Case.objects.get(number="P-100")


@pytest.mark.slow
def test_erasing_a_member_takes_their_name_and_leaves_their_relatives(team, case):
    other = team.family("OTHER-1")
    add_note(actor=team.officer, case=other, note=f"Write to {EMAIL.upper()}.")
    add_note(actor=team.officer, case=other, note=f"At school with {CHILD} {FAMILY}")
    erasure.erase_member(
        actor=team.supervisor, member=case.members.get(seq=1), confirmation="P-100"
    )
    imported(team, "arrivals", FILE)
    assert {word for _, word in found_in_tables(WORDS)} == {CHILD, FAMILY}
    assert Note.objects.filter(text__contains="At school").exists()


def test_retention_erases_names_that_are_switched_off(team):
    keep_names(team)
    members = (MemberRecord(1, full_name=f"{GIVEN} {FAMILY}"),)
    arrived(team, "OLD-1", team.affiliate("North"), years_ago=3, members=members)
    add_note(actor=team.officer, case=team.family("OTHER-1"), note=f"Knows the {FAMILY} family")
    keep_names(team, False)
    assert {table for table, _ in found_in_tables(WORDS)} == {"cases_member", "audit_note"}
    retention.set_retention(actor=team.supervisor, years=2, confirmation="erase")
    retention.start_due_erasures()
    run_job(Job.objects.get(kind=retention.RETENTION_JOB))
    assert found_in_tables(WORDS) == set()


def test_all_names_are_erased_only_once_off_and_confirmed(team, case):
    with pytest.raises(Refused, match="switch them off"):
        erase_names(actor=team.supervisor, confirmation="erase names")
    client = signed_in(team.supervisor)
    assert "Hidden names" not in client.get(team.url("privacy:overview")).text
    keep_names(team, False)
    assert "Hidden names" in client.get(team.url("privacy:overview")).text
    assert GIVEN in client.get(team.url("privacy:export", case.pk, "json")).text
    client.post(team.url("privacy:erase_names"), {"confirmation": "yes"})
    assert found_in_tables(WORDS) == ONLY_MEMBERS
    client.post(team.url("privacy:erase_names"), {"confirmation": "erase names"})
    assert found_in_tables(WORDS) == set()
    assert case.members.filter(birth_date__isnull=False).count() == 2


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "left"),
    [
        ("Met zoe al testone today", "Met [erased] today"),
        ("ALTESTONE, Zoë Marie's visit", "[erased] visit"),
        ("Mrs Al-Testone called", "Mrs [erased] called"),
        ("Ring (0)20 7946-0123.", "Ring [erased]."),
        ("Omar Shared and Ida Hope", "[erased] and [erased]"),
        ("见到王测试了", "见到[erased]了"),
        ("Zoe phoned, and we hope that Mr Shared does on 2026-12-20", None),
        ("Ida North is free, as North is", "[erased] is free, as North is"),
    ],
)
def test_a_name_is_found_in_text_but_not_a_word_that_may_be_another_s(team, text, left):
    keep_names(team)
    team.affiliate("North")
    members = (
        MemberRecord(1, given_name="Zoë Marie", family_name="Al-Testone", phone="+44 2079460123"),
        MemberRecord(2, full_name="Omar Shared"),
        MemberRecord(3, given_name="Ida", family_name="Hope"),
        MemberRecord(4, given_name="Ida", family_name="North"),
        MemberRecord(5, full_name="王测试"),
    )
    others = (MemberRecord(1, family_name="Shared"),)
    case, _ = save_cases(
        actor=team.officer, records=[CaseRecord("A", members), CaseRecord("B", others)]
    )
    assert names_in([case]).removed_from(text) == (left or text)
