from datetime import UTC, date, datetime

import pytest
from django.utils import timezone

from annie.accounts.services.agencies import change_settings, create_agency
from annie.affiliates.models import Affiliate, CapacityApproval
from annie.affiliates.selectors import approved_capacity, requested_capacity
from annie.affiliates.services.affiliates import save_affiliate
from annie.affiliates.services.capacity import Figure, request_capacity
from annie.audit.models import Entry
from annie.cases.models import Case
from annie.imports.services.steps import confirm_columns, start_import
from annie.reports.today import first_steps, next_step, tasks_for
from annie.tenancy.scope import agency_scope
from tests.factories import Team, make_member, signed_in


@pytest.fixture(autouse=True)
def set_date(monkeypatch):
    def set_(*day):
        monkeypatch.setattr(timezone, "now", lambda: datetime(*day, 16, tzinfo=UTC))

    set_(2027, 1, 11)
    return set_


@pytest.fixture
def alone(db):
    """An agency whose one member holds every job, with self-approval still off."""
    agency = create_agency(name="Solo")
    member = make_member(agency, "sam", ["supervisor", "administrator"])
    with agency_scope(agency):
        yield Team(agency, member, member, member, member)


def allow_self_approval(team):
    change_settings(actor=team.administrator, allow_self_approval=True)
    team.officer.agency.refresh_from_db()


def ask(team, affiliate, amount, year=2027):
    return request_capacity(actor=team.officer, figures=[Figure(affiliate, year, amount)])


def texts(actor):
    return [task.text for task in tasks_for(actor, {})]


def test_the_next_step_follows_the_work_from_an_empty_agency(team):
    assert next_step(team.officer).text == "Drop in your sheet of affiliates"
    north = team.affiliate("North")
    assert next_step(team.officer).url == team.url("affiliates:ask") + "?year=2027"
    ask(team, north, 5)
    assert next_step(team.supervisor).url == team.url("affiliates:requests")
    # The officer cannot approve, and goes on with the cases meanwhile.
    assert next_step(team.officer).text == "Drop in your sheet of cases"
    case = team.family("A")
    assert next_step(team.officer).detail == "Waiting for Harbour supervisor"
    assert not any(step.current for step in first_steps(team.officer))
    team.approve_capacity(north, 6)
    assert next_step(team.officer).url == team.url("placements:create")
    round_ = team.round([case])
    assert next_step(team.officer).url == team.url("placements:board", round_.pk)
    assert next_step(team.auditor) is next_step(team.administrator) is None


def test_own_first_figures_are_approved_on_today_as_an_act_of_their_own(alone):
    allow_self_approval(alone)
    (request,) = ask(alone, alone.affiliate("North"), 5)
    client = signed_in(alone.officer)
    page = client.get(alone.url("home")).text
    assert "Approve 1 figure" in page
    assert "What needs you" not in page
    assert approved_capacity(2027) == {}
    data = {"request": request.pk, "decision": "approve", "then": "today"}
    page = client.post(alone.url("affiliates:decide"), data, follow=True).text
    assert "Drop in your sheet of cases" in page
    assert Entry.objects.get(action="capacity.approved").after["own_request"] is True
    ask(alone, request.affiliate, 2)
    assert [task.to_approve for task in tasks_for(alone.officer, {})] == [()]


def test_what_is_added_by_hand_leads_back_to_the_steps_until_a_round_is_approved(team, week):
    client = signed_in(team.officer)
    pages = [team.url("cases:affiliate", week.north.pk), team.url("cases:detail", week.a.pk)]
    assert all("go on with getting started" in client.get(url).text for url in pages)
    week.submit()
    week.approve()
    assert not any("getting started" in client.get(url).text for url in pages)


def test_a_request_that_nobody_can_approve_says_how_to_go_on(alone):
    ask(alone, alone.affiliate("North"), 5)
    task = next_step(alone.officer)
    assert task.url == alone.url("accounts:invite")
    assert "allow self-approval" in task.detail


def test_no_round_is_offered_while_its_year_has_no_capacity(team, set_date):
    team.affiliate("North", 5)
    team.family("A")
    assert texts(team.officer) == ["1 case waits for a round"]
    set_date(2027, 10, 2)
    assert texts(team.officer) == ["No capacity is approved for fiscal year 2028"]
    assert texts(team.auditor) == texts(team.administrator) == []
    page = signed_in(team.officer).get(team.url("placements:create")).text
    assert "No capacity is approved for fiscal year 2028" in page


def test_a_case_that_travels_next_year_needs_next_years_capacity(team, set_date):
    set_date(2027, 9, 20)
    north = team.affiliate("North", 5)
    team.family("A")
    Case.objects.update(travel_on=date(2027, 10, 15))
    assert texts(team.officer) == ["No capacity is approved for fiscal year 2028"]
    team.approve_capacity(north, 5, year=2028)
    (task,) = tasks_for(team.officer, {})
    assert signed_in(team.officer).get(task.url).context["form"]["fiscal_year"].value() == 2028


def test_capacity_for_next_year_alone_is_pointed_out(team):
    team.approve_capacity(team.affiliate("North"), 5, year=2028)
    team.family("A")
    missing, start = tasks_for(team.officer, {})
    assert "2028, which has capacity" in missing.detail
    assert start.url.endswith("?year=2028")


def test_full_affiliates_lead_to_more_capacity(team):
    team.affiliate("North", 2)
    team.round([team.family("A", size=2)])
    team.family("B")
    assert texts(team.officer)[1].startswith("Every affiliate is full for fiscal year 2027")


def test_a_tie_that_cannot_be_kept_comes_before_the_round(team):
    team.affiliate("North", 5)
    south = team.affiliate("South", 5)
    case = team.family("A", free=False, pool="Tied", affiliate="South")
    assert next_step(team.officer).action == "Start a round"
    Affiliate.objects.filter(pk=south.pk).update(status="paused")
    assert next_step(team.officer).detail == "Case A is tied to South, which is paused"
    Case.objects.update(tied_to=None)
    assert next_step(team.officer).url == team.url("cases:tie", case.pk)


def test_a_file_with_an_unknown_affiliate_is_the_next_step(team):
    team.affiliate("North", 5)
    content = b"Case Number,Seq,Case Pool,Affiliate\nA,1,Tied,Atlantis\n"
    started = start_import(actor=team.officer, kind="arrivals", name="a.csv", content=content)
    mapping = {"Case Number": "case", "Seq": "seq", "Case Pool": "pool", "Affiliate": "affiliate"}
    assert next_step(team.officer).text == "Your import of arrivals is unfinished"
    confirm_columns(actor=team.officer, import_=started, mapping=mapping)
    assert "names 1 affiliate that Annie does not know" in next_step(team.officer).text


def test_next_years_capacity_starts_from_this_years(team, set_date):
    north, south = team.affiliate("North", 40), team.affiliate("South", 25)
    save_affiliate(actor=team.officer, name="New")
    set_date(2027, 8, 1)
    assert texts(team.officer) == []
    set_date(2027, 8, 2)
    (task,) = tasks_for(team.officer, {})
    client = signed_in(team.officer)
    page = client.get(task.url)
    assert "These are the approved figures for 2027" in page.text
    shown = {field.name: field.value() or "" for field in page.context["form"]}
    assert not CapacityApproval.objects.filter(fiscal_year=2028).exists()
    client.post(task.url, shown | {f"figure-{south.pk}-people": 30})
    assert requested_capacity(2028) == {(north.pk, "people"): 40, (south.pk, "people"): 30}
    assert texts(team.officer) == ["2 capacity requests are not yet approved"]
    assert not any(field.value() for field in client.get(task.url).context["form"])
