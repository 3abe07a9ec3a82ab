from datetime import timedelta
from unittest.mock import patch

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from annie.accounts.models import Notification
from annie.accounts.services.notification_emails import email_notifications
from annie.audit.models import Check, Head
from annie.audit.selectors import entries
from annie.cases import ledger
from annie.cases.models import Member
from annie.cases.services.outcomes import record_outcomes
from annie.cases.services.travel import record_arrival
from annie.files.tables import read_table
from annie.jobs.models import Job
from annie.placements.services import review
from annie.reports.oversight.checking import check_daily
from annie.reports.today import first_steps, tasks_for
from tests.cases.families import placed
from tests.factories import run_job, signed_in


def actions(team, **query):
    page = signed_in(team.auditor).get(team.url("reports:trail"), query)
    return [line.entry.action for line in page.context["lines"]]


def test_the_trail_filters_by_case_round_user_action_and_date(week, team, rival):
    week.move(week.b, None, actor=team.supervisor)
    today = timezone.localdate()
    assert actions(team, case="B")[:3] == ["round.unplaced", "round.optimised", "round.opened"]
    assert "round.unplaced" not in actions(team, case="A")
    assert actions(team, round=week.round.pk, user=team.supervisor.user.pk) == ["round.unplaced"]
    assert actions(team, action="round.opened", since=today, until=today) == ["round.opened"]
    for nothing in (
        {"since": today + timedelta(days=1)},
        {"until": "0001-01-01"},
        {"since": "soon"},
        {"case": "b"},
        {"user": rival.officer.user.pk},
    ):
        assert actions(team, **nothing) == []


@pytest.mark.slow
def test_paging_reaches_every_entry_once_at_a_constant_cost(week, team):
    client, url = signed_in(team.auditor), team.url("reports:trail")
    costs = []
    for _ in range(2):
        for _ in range(14):
            week.lock(week.a)
            week.lock(week.a, False)
        with CaptureQueriesContext(connection) as queries:
            client.get(url, {"action": "round.locked"})
        costs.append(len(queries))
    assert costs[0] == costs[1]
    first = client.get(url).context
    second = client.get(url, {"before": first["older"]}).context
    numbers = [line.entry.number for page in (first, second) for line in page["lines"]]
    assert numbers == list(entries().values_list("number", flat=True))


def test_an_export_gives_notes_to_supervisors_only(week, team):
    week.submit()
    week.act(review.return_round, team.supervisor, comment="=Her sister")
    for actor, note in ((team.supervisor, "=Her sister"), (team.auditor, "")):
        response = signed_in(actor).get(
            team.url("reports:export_trail", "xlsx"), {"action": "round.returned"}
        )
        (row,) = read_table(response.content, name="trail.xlsx").rows
        assert tuple(row.cells[6:8]) == ("returned “Week 1”", note)


def test_the_page_checks_the_chain_against_an_exported_checkpoint(team, rival):
    client = signed_in(team.auditor)

    def check(checkpoint):
        upload = SimpleUploadedFile("checkpoint.json", checkpoint)
        answer = client.post(team.url("reports:check_trail"), {"checkpoint": upload}, follow=True)
        for job in Job.objects.filter(state="queued"):
            run_job(job)
        return answer.content.decode() + client.get(team.url("reports:trail")).content.decode()

    own = client.get(team.url("reports:checkpoint")).content
    assert "agreed with your checkpoint" in check(own)
    assert "was cut short" in check(own.replace(b'"length": ', b'"length": 9'))
    assert "another agency" in check(
        signed_in(rival.auditor).get(rival.url("reports:checkpoint")).content
    )


def test_the_daily_check_tells_overseers_of_a_break_in_their_own_agency(team, rival):
    Head.objects.update(seal="false")
    check_daily()
    for job in Job.unscoped.all():
        run_job(job)
    check_daily()
    assert Job.unscoped.count() == 2
    assert {check.agency: bool(check.broken_at) for check in Check.unscoped.all()} == {
        team.agency: True,
        rival.agency: False,
    }
    assert {each.user for each in Notification.unscoped.all()} == {
        team.supervisor.user,
        team.auditor.user,
    }
    assert "The trail is broken" in tasks_for(team.auditor, {})[0].text


@pytest.mark.slow
def test_override_rates_count_cost_outcomes_and_untouched_rounds(week, team, table_of):
    week.move(week.b, None)
    week.submit()
    week.approve()
    family = team.family("F")
    by_hand = table_of([family], optimised=False, name="Week 2")
    by_hand.move(family, week.south, actor=team.supervisor)
    untouched = table_of([week.b], name="Week 3")
    for table in (by_hand, untouched):
        table.submit()
        table.approve()
    record_arrival(actor=team.officer, case_ids=[family.pk], day=timezone.localdate())
    record_outcomes(actor=team.officer, outcomes={Member.objects.get().pk: True})

    page = signed_in(team.supervisor).get(team.url("reports:overrides")).context
    total = page["total"]
    assert (total.cases, total.overrides, total.known, total.employed) == (5, 2, 1, 1)
    assert total.score_change == pytest.approx(-0.5)
    by_officer = {name: (over, cases) for name, cases, over, *_ in page["tables"]["Officer"].rows}
    assert by_officer == {"Harbour officer": (1, 4), "Harbour supervisor": (1, 1)}
    assert [round_.name for round_ in page["untouched"]] == ["Week 3"]

    # One adult was overridden, so any figure of outcomes would be theirs.
    assert signed_in(team.auditor).get(team.url("reports:overrides")).context["total"].known == 0
    for actor, shown in ((team.supervisor, True), (team.auditor, False)):
        client = signed_in(actor)
        assert ("In work" in client.get(team.url("reports:overrides")).text) == shown
        assert ("In work" in client.get(team.url("reports:export_overrides", "csv")).text) == shown


def test_an_override_in_a_colleagues_round_is_rated_against_that_round(week, team):
    week.move(week.b, None, actor=team.supervisor)
    week.submit()
    week.approve()
    client, url = signed_in(team.auditor), team.url("reports:overrides")
    rows = client.get(url).context["tables"]["Officer"].rows
    assert [tuple(row[:3]) for row in rows] == [
        ("Harbour supervisor", 3, 1),
        ("Harbour officer", 2, 0),
    ]
    total = client.get(url, {"officer": "Harbour supervisor"}).context["total"]
    assert (total.cases, total.overrides) == (3, 1)


def test_the_trail_of_one_case_leads_to_its_record(week, team):
    client, record = signed_in(team.auditor), team.url("reports:case_record", week.b.pk)
    assert record in client.get(team.url("reports:trail"), {"case": "B"}).text
    assert record not in client.get(team.url("reports:trail"), {"case": "A"}).text


def test_a_record_is_for_handing_on_so_it_holds_no_notes(week, team):
    week.submit()
    week.act(review.return_round, team.supervisor, comment="Her diabetes")
    page = signed_in(team.supervisor).get(team.url("reports:case_record", week.b.pk)).text
    assert "returned" in page
    assert "diabetes" not in page


def test_the_home_page_gives_each_role_its_own_work(week, team):
    team.outline(1, {}, "Waiting")
    week.submit()
    assert [task.text for task in tasks_for(team.supervisor, {})] == [
        "Week 1",
        "1 case waits for a round",
    ]
    assert [task.text for task in tasks_for(team.officer, {})] == [
        "1 case waits for a round",
        "Week 1 is not yet approved",
    ]
    assert tasks_for(team.auditor, {}) == tasks_for(team.administrator, {}) == []
    assert [step.done for step in first_steps(team.officer)] == [True, True, True, False]
    week.approve()
    assert first_steps(team.officer) == []


def test_an_unread_notification_is_emailed_once_where_email_is_set_up(
    week, team, settings, mailoutbox
):
    Notification.objects.all().delete()
    week.submit()
    email_notifications()
    assert mailoutbox == []
    settings.SENDS_EMAIL = True
    email_notifications()
    email_notifications()
    (mail,) = mailoutbox
    assert mail.to == [team.supervisor.user.email]
    assert team.url("placements:review", week.round.pk) in mail.body


def test_the_home_page_counts_the_ledger_once_and_warns_of_an_overfill(team):
    office = team.affiliate("Overfull", 10)
    placed(team, office, size=5)
    client = signed_in(team.officer)
    assert "over capacity" not in client.get(team.url("home")).text
    team.approve_capacity(office, 3)
    with patch.object(ledger, "_spent", wraps=ledger._spent) as counting:
        page = client.get(team.url("home"))
    assert counting.call_count == 1
    assert ("1 affiliate is over capacity", "Overfull") in [
        (task.text, task.detail) for task in page.context["tasks"]
    ]
    assert page.context["year"]["placed"] == 5
