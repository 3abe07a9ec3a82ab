import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from annie.audit.descriptions import describe_entries
from annie.audit.selectors import entries
from annie.cases.services.cancelling import cancel_cases, rebook_cases
from annie.cases.services.closing import close_cases
from annie.cases.services.transferring import transfer_case
from annie.cases.services.travel import record_arrival, set_travel_date
from annie.common.errors import NotFound, Refused
from annie.privacy.exporting.case_export import case_sections
from annie.privacy.services.erasure import erase_case
from annie.referrals.checklist_models import Task
from annie.referrals.checklists import checklist, overdue_tasks, tasks_due, tasks_of
from annie.referrals.models import UnreferredPlacement
from annie.referrals.services import checklists as services
from tests.api.support import Api
from tests.cases.families import arrived, day, family, fresh, placed, timeline
from tests.factories import signed_in
from tests.referrals.referring import accept, decline, staff_of

TYPICAL_DAYS = [-2, 0, 1, 7, 30, 30, 30]


def due_dates(case):
    return [task.due_on for task in tasks_of(case)]


def tick(actor, case, state="done"):
    task = tasks_of(case)[0]
    services.set_task_state(actor=actor, task=task, state=state)
    return task


def test_due_dates_follow_travel_and_then_arrival(team, staff, alder):
    case = placed(team, alder)
    assert (due_dates(case), tasks_due().count()) == ([None] * 7, 0)
    for offset, soon in ((20, 0), (7, 2)):
        set_travel_date(actor=team.officer, case_ids=[case.pk], day=day(offset))
        assert due_dates(case) == [day(offset + days) for days in TYPICAL_DAYS]
        assert tasks_due().count() == soon
    record_arrival(actor=staff, case_ids=[case.pk], day=day(-1))
    assert due_dates(case) == [day(days - 1) for days in TYPICAL_DAYS]
    assert [task.item.days for task in overdue_tasks()] == [-2, 0]
    close_cases(actor=team.officer, case_ids=[case.pk])
    assert not tasks_due()


def test_an_agency_gets_no_tasks_until_it_asks_for_them(team, alder):
    case, browser = placed(team, alder), signed_in(team.officer)
    assert "Tasks" not in browser.get(team.url("cases:detail", case.pk)).text
    accept(team.officer, case)
    assert not Task.objects.exists()
    browser.post(team.url("referrals:start_checklist"))
    assert "7 of 7 to do" in browser.get(team.url("cases:detail", case.pk)).text


def test_earlier_cases_and_history_get_no_work(team, alder):
    earlier, late, coming = (placed(team, alder) for _ in range(3))
    UnreferredPlacement.objects.create(case=earlier, affiliate=alder)
    set_travel_date(actor=team.officer, case_ids=[late.pk], day=day(-9))
    arrived(team, alder, days_ago=5)
    staff_of(team, alder)
    family(team, affiliate="Alder", arrived_on=day(-40))
    record_arrival(actor=team.officer, case_ids=[earlier.pk], day=day(-9))
    assert set(Task.objects.values_list("case", flat=True)) == {coming.pk}
    record_arrival(actor=team.officer, case_ids=[coming.pk], day=day(-400))
    assert not overdue_tasks()


def test_either_side_ticks_and_the_timeline_tells_it(team, staff, alder, birch):
    case = arrived(team, alder)
    for actor, state in ((staff, "done"), (staff, "done"), (team.officer, "open")):
        tick(actor, case, state)
    assert overdue_tasks().count() == 1
    task = tick(staff, case, "not_needed")
    assert overdue_tasks().count() == 0
    assert [line for line in timeline(team, case) if "Get a home ready" in line] == [
        f"{verb} “Get a home ready” for this case"
        for verb in ("ticked off", "reopened", "ticked off")
    ]
    with pytest.raises(Refused):
        tick(staff, case, "finished")
    with pytest.raises(NotFound):
        services.set_task_state(actor=staff_of(team, birch, name="b"), task=task, state="done")


def test_an_auditor_cannot_tell_which_family_needed_a_task(team, staff, alder):
    for state in ("done", "not_needed"):
        tick(staff, placed(team, alder), state)
    one, other = marks = entries().filter(action="task.marked").order_by("pk")
    assert (one.before, one.after) == (other.before, other.after)
    assert [line.note for line in describe_entries(team.auditor, marks)] == ["", ""]
    assert [line.note for line in describe_entries(team.officer, marks)] == ["Done", "Not needed"]


@pytest.mark.slow
@pytest.mark.parametrize("how", ["transfer", "decline", "cancel"])
def test_a_family_that_leaves_starts_afresh(team, staff, alder, birch, how):
    case = placed(team, alder)
    done = tick(staff, case)
    if how == "transfer":
        transfer_case(actor=team.officer, case=case, to=birch, note="Closer")
    elif how == "decline":
        decline(staff, case)
        assert not tasks_of(case)
        placed(team, birch, fresh(case))
    else:
        cancel_cases(actor=team.officer, case_ids=[case.pk], note="No flight")
        assert not tasks_of(case)
        rebook_cases(actor=team.officer, case_ids=[case.pk])
    found = [(task.affiliate_id, task.state) for task in tasks_of(case)]
    assert found == [(fresh(case).affiliate_id, "open")] * 7
    assert Task.objects.get(ended=True) == done
    with pytest.raises(NotFound):
        services.set_task_state(actor=team.officer, task=done, state="open")


def test_edits_reach_cases_in_progress(team, staff, alder):
    coming, settled = placed(team, alder), arrived(team, alder, days_ago=10)
    api = Api(team.officer)
    for title, days in (("Bus pass", 3), ("Bank account", 14)):
        item = api.post("checklist/", title=title, days=days)
    assert (tasks_of(coming).count(), tasks_of(settled).count()) == (9, 8)
    api.post(f"checklist/{item['id']}/change/", title="Open an account", days=20)
    assert tasks_of(settled).get(item=item["id"]).due_on == day(10)
    assert api.error("POST", "checklist/", title=" bus  PASS", days=1)[0] in (400, 409, 422)

    done = tick(staff, settled)
    for item in checklist():
        api.post(f"checklist/{item.pk}/remove/")
    staff_of(team, alder, name="second")
    placed(team, alder)
    assert list(Task.objects.all()) == [done]
    trail = signed_in(team.supervisor).get(team.url("reports:trail")).text
    assert "20 days after arrival" in trail


def test_tasks_are_exported_and_erased(team, staff, alder):
    case = placed(team, alder)
    tick(staff, case)
    [section] = (s for s in case_sections(team.supervisor, case) if s.title == "Tasks")
    assert [row["State"] for row in section.rows] == ["Done", *["To do"] * 6]
    erase_case(actor=team.supervisor, case=fresh(case), confirmation=case.number)
    assert not Task.objects.exists()


def test_staff_list_only_their_own_tasks(team, staff, alder, birch):
    ours, theirs = (arrived(team, place, days_ago=100) for place in (alder, birch))
    for query in ("", "?show=outcomes"):
        text = signed_in(staff).get(team.url("referrals:tasks") + query).text
        assert (ours.number in text, theirs.number in text) == (True, False)
    assert {row["case"] for row in Api(staff).all("tasks/", due="overdue")} == {ours.pk}
    assert len(Api(team.officer).all("tasks/", due="overdue")) == 14


@pytest.mark.slow
@pytest.mark.parametrize(
    "page", ["tasks", "outcomes due", "family", "outcomes", "checklist", "api"]
)
def test_the_number_of_queries_does_not_grow(team, page):
    place = team.affiliate("Cedar", 100)
    reader = staff_of(team, place)
    client = signed_in(team.officer if page == "checklist" else reader)
    client = Api(reader).client if page == "api" else client
    counts = []
    for size in (1, 3):
        services.save_checklist_item(actor=team.officer, title=f"Item {size}", days=size)
        for _ in range(size):
            case = arrived(team, place, family(team, size=size), days_ago=100)
        url = {
            "api": "/api/v1/tasks/",
            "outcomes due": team.url("referrals:tasks") + "?show=outcomes",
        }.get(page) or team.url(f"referrals:{page}", *[case.pk] * (page in ("family", "outcomes")))
        client.get(url)  # The first look is logged.
        with CaptureQueriesContext(connection) as queries:
            assert client.get(url).status_code == 200
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_the_family_and_case_pages_mark_the_same_tasks_overdue(team, staff, alder):
    case = placed(team, alder)

    def marked():
        family = signed_in(staff).get(team.url("referrals:family", case.pk)).text
        whole = signed_in(team.officer).get(team.url("cases:detail", case.pk)).text
        return family.count(">Overdue<"), ">2 overdue<" in whole

    assert marked() == (0, False)
    set_travel_date(actor=team.officer, case_ids=[case.pk], day=day(-1))
    assert marked() == (2, True)
