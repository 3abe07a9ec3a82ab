import re

import pytest
import time_machine
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from annie.affiliates.models import Service
from annie.affiliates.services.counted_services import save_service
from annie.audit.descriptions import describe_entries
from annie.audit.selectors import entries
from annie.cases.services.placing import Outline, add_outlines
from annie.files.tables import read_table
from annie.jobs.models import Job
from annie.placements.models import Round
from annie.placements.services import optimising
from annie.placements.services.review import discard_round
from tests.factories import run_job, signed_in

HTMX = {"headers": {"HX-Request": "true"}}
SCRIPT = "<script>alert(1)</script>"


def act(week, client, **fields):
    return client.post(week.team.url("placements:act", week.round.pk), fields, **HTMX)


def queries(request):
    with CaptureQueriesContext(connection) as captured:
        assert request().status_code == 200
    return len(captured)


@pytest.mark.slow
def test_queries_do_not_grow_with_the_board(team, table_of):
    client, counts = signed_in(team.officer), []
    for size in (1, 3):
        places = [team.affiliate(f"Place {size}.{n}", 50) for n in range(size + 1)]
        cases = [team.outline(1, {places[0]: 0.9, places[1]: 0.1}) for _ in range(size)]
        table = table_of(cases)
        for case in cases[1:]:
            table.move(case, None)
        move = {"action": "move", "case": cases[0].pk, "at": places[0].pk, "to": places[1].pk}
        pages = ("placements:board", "placements:review", "placements:submit", "placements:history")
        client.get(table.url)  # the first look is logged
        counts.append(
            [
                queries(lambda: act(table, client, **move)),  # noqa: B023
                *(queries(lambda: client.get(team.url(name, table.round.pk))) for name in pages),  # noqa: B023
                queries(lambda: client.get(team.url("placements:list"))),
            ]
        )
    assert counts[0] == counts[1]


def test_a_move_answers_with_only_what_changed_unless_the_page_was_behind(week, team):
    client, move = signed_in(team.officer), {"action": "move", "case": week.c.pk}
    small = act(
        week, client, **move, at=week.south.pk, to="", seen=week.board().digest
    ).content.decode()
    assert f'id="case-{week.c.pk}"' in small
    assert f'id="case-{week.a.pk}"' not in small
    whole = act(week, client, **move, at="", to=week.south.pk, seen="old").content.decode()
    assert f'id="case-{week.a.pk}"' in whole


def test_a_poll_is_empty_until_something_changes(week, team):
    client, url = signed_in(team.auditor), team.url("placements:poll", week.round.pk)
    first = client.get(url)
    known = {"mark": first["Annie-Mark"], "seen": first["Annie-Board"]}
    assert client.get(url, known).status_code == 204
    week.move(week.c, None)
    moved = client.get(url, known).content.decode()
    assert f'id="case-{week.c.pk}"' in moved
    assert f'id="case-{week.a.pk}"' not in moved
    week.submit()
    assert f'id="case-{week.a.pk}"' in client.get(url, known).content.decode()


def test_room_that_another_round_takes_shows_after_a_short_wait(week, team, table_of):
    other = table_of([team.outline(1, {week.north: 0.5, week.south: 0.4}, "D")], optimised=False)
    client, url = signed_in(team.officer), team.url("placements:poll", week.round.pk)
    first = client.get(url)
    known = {"mark": first["Annie-Mark"], "seen": first["Annie-Board"]}
    with time_machine.travel(timezone.now(), tick=False) as clock:
        other.move(other.round.seats.get().case, week.north)
        assert client.get(url, known).status_code == 204
        assert week.board().problem.affiliate(str(week.north.pk)).upper["people"] == 3
        clock.shift(16)
        later = client.get(url, known)
        assert "3 of 3" in later.text
        assert client.get(url, {"mark": later["Annie-Mark"]}).status_code == 204


@pytest.mark.slow
@pytest.mark.parametrize("mark", ["", "-", "x-", "9" * 5000 + "-", "1-running-", "²-"], ids=len)
def test_a_poll_with_a_strange_mark_gets_the_whole_board(week, team, mark):
    answer = signed_in(team.officer).get(f"{week.url}poll/", {"mark": mark})
    assert f'id="case-{week.a.pk}"' in answer.text


@pytest.mark.slow
@pytest.mark.parametrize(
    "fields",
    [
        {},
        {"action": "explode"},
        {"action": "move", "case": "x"},
        {"action": "move", "case": 10**30},
        {"action": "move", "case": 10**9},
        {"action": "lock_all"},
        {"action": "limits", "to": "north", "limit_people": "many"},
        {"action": "limits", "to": "north", "limit_people": "-1"},
        {"action": "limits", "to": "north", "limit_homes": "1"},
    ],
)
def test_junk_sent_to_the_board_changes_nothing(week, team, fields):
    fields = {name: week.north.pk if value == "north" else value for name, value in fields.items()}
    before = week.board().state
    assert act(week, signed_in(team.officer), **fields).status_code in (400, 404, 409)
    assert week.board().state == before


def test_why_here_ranks_affiliates_and_says_why_a_better_one_was_passed_over(week, team):
    url = team.url("placements:case", week.round.pk, week.b.pk)
    choices = signed_in(team.officer).get(url, **HTMX).context["choices"]
    choices = [choice for choice, _ in choices]
    assert [(c.name, c.verdict, c.current) for c in choices] == [
        ("North", "Full", False),
        ("South", "Fits", True),
    ]
    assert choices[0].detail == "It needs 1 more place."


def test_why_here_opens_with_where_the_case_is(week, team):
    url = team.url("placements:case", week.round.pk, week.b.pk)
    ranking = signed_in(team.officer).get(url, **HTMX).text.partition("<table")[2]
    assert ranking.index("South") < ranking.index("ranked 2 of 2") < ranking.index("North")


def test_only_those_who_see_cases_are_told_a_cases_counted_needs(team, table_of):
    homes = save_service(actor=team.officer, name="adapted homes", rule=Service.Rule.SUPPLIED)
    scores = {team.affiliate("North", 5): 0.5}
    outline = Outline(number="A", size=1, scores=scores, needs={homes.key: 1})
    (case,) = add_outlines(actor=team.officer, outlines=[outline])
    url = team.url("placements:case", table_of([case]).round.pk, case.pk)
    assert "adapted homes: 1" in signed_in(team.officer).get(url, **HTMX).text
    assert "adapted homes" not in signed_in(team.auditor).get(url, **HTMX).text


def test_the_board_counts_broken_rules_once_there_are_any(week, team):
    client = signed_in(team.officer)
    assert "Rules broken" not in client.get(week.url).text
    week.move(week.b, week.north)
    assert "Rules broken" in client.get(week.url).text


def test_a_limit_that_a_colleague_has_since_changed_is_not_overwritten(week, team):
    client = signed_in(team.officer)
    panel = client.get(team.url("placements:affiliate", week.round.pk, week.north.pk), **HTMX).text
    was = re.search(r'name="was_people" value="(\d+)"', panel)[1]
    change = {"action": "limits", "to": week.north.pk, "was_people": was}
    assert act(week, signed_in(team.supervisor), **change, limit_people=20).status_code == 200
    assert act(week, client, **change, limit_people=30).status_code == 409
    assert list(week.board().limits.values()) == [20]


def test_the_list_puts_undecided_rounds_first(week, team, table_of):
    week.submit()
    table_of([team.outline(1, {week.south: 0.5})], name="Open")
    closed = table_of([team.outline(1, {week.south: 0.5})], name="Closed")
    closed.act(discard_round, team.officer)
    listed = signed_in(team.auditor).get(team.url("placements:list")).context["rounds"]
    assert [each.name for each in listed] == ["Week 1", "Open", "Closed"]


def test_a_second_round_in_a_day_is_offered_its_own_name(team, table_of):
    def offered():
        return signed_in(team.officer).get(team.url("placements:create")).context["form"]["name"]

    first = offered().initial
    table_of([team.outline(1, {team.affiliate("North", 5): 0.5})], name=first)
    assert offered().initial == f"{first} (2)"


def test_setting_up_a_round_starts_the_optimiser(team):
    case, client = team.outline(1, {team.affiliate("North", 5): 0.5}), signed_in(team.officer)
    form = {**client.get(team.url("placements:create")).context["form"].initial, "min_avg_size": ""}
    refused = client.post(team.url("placements:create"), form)
    assert b"Choose from 1 to" in refused.content
    board = client.post(team.url("placements:create"), {**form, "case": case.pk}, follow=True)
    assert board.context["job"].active
    assert Round.objects.get().seats.get().case == case


def test_reasons_typed_are_kept_when_submission_is_refused(week, team):
    week.move(week.b, None)
    week.move(week.c, None)
    first, second = week.overrides()
    given = {
        "version": week.board().round.version,
        f"reason_{first.pk}": "Housing",
        f"reason_{second.pk}": "",
    }
    page = signed_in(team.officer).post(team.url("placements:submit", week.round.pk), given)
    assert b"Choose a reason for this override" in page.content
    assert [row.reason for row in week.overrides()] == ["Housing", ""]
    assert week.board().round.is_open


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_an_export_is_audited_and_keeps_text_as_text(team, table_of, format):
    table = table_of([team.outline(2, {team.affiliate("=Cmd()", 5): 0.5}, "00412")])
    response = signed_in(team.auditor).get(team.url("placements:export", table.round.pk, format))
    (row,) = read_table(response.content, name=f"round.{format}").rows
    assert tuple(row.cells[:4]) == ("00412", "2", "=Cmd()", "0.5")
    assert entries().first().action == "export.made"


def test_script_in_a_name_stays_text_on_every_page(team, table_of):
    affiliate = team.affiliate(SCRIPT, 5)
    case = team.outline(1, {affiliate: 0.5}, SCRIPT)
    table = table_of([case], name=SCRIPT)
    table.move(case, None)
    pk, client = table.round.pk, signed_in(team.supervisor)
    urls = [team.url(f"placements:{name}", pk) for name in ("board", "review", "submit", "history")]
    urls += [
        team.url("placements:case", pk, case.pk),
        team.url("placements:affiliate", pk, affiliate.pk),
    ]
    urls += [
        team.url("reports:trail"),
        team.url("reports:case_record", case.pk),
        team.url("placements:list"),
    ]
    for url in urls:
        page = client.get(url).content.decode()
        assert "&lt;script&gt;" in page, url
        assert SCRIPT not in page, url


def test_looking_at_a_board_or_a_case_on_it_is_logged_once_a_visit(week, team):
    before = entries().count()
    for actor in (team.officer, team.officer, team.auditor):
        signed_in(actor).get(week.url)
        signed_in(actor).get(team.url("placements:case", week.round.pk, week.a.pk))
    assert [
        line.text
        for line in describe_entries(team.auditor, entries()[: entries().count() - before])
    ] == [
        "opened the personal detail of case A",
        "looked through the cases on the pages of “Week 1”",
    ]


def test_a_solve_that_ends_before_the_reply_is_still_waited_for(week, monkeypatch):
    request_optimisation = optimising.request_optimisation

    def done_at_once(**arguments):
        job = request_optimisation(**arguments)
        assert run_job(Job.objects.get(pk=job.pk)).state == Job.State.DONE
        return job

    monkeypatch.setattr(optimising, "request_optimisation", done_at_once)
    client = signed_in(week.team.officer)
    reply = act(week, client, action="optimise")
    assert "data-busy" in reply.text
    poll = client.get(f"{week.url}poll/", {"mark": reply.get("Annie-Mark", "")}, **HTMX)
    assert "Optimised" in poll.text
    assert "data-busy" not in poll.text
