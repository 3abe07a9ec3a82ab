"""The board's hints and the year's report tell the same story."""

import random
from unittest.mock import Mock

import pytest
import time_machine
from django.core.cache import cache
from django.utils import timezone

from annie.affiliates.models import Affiliate
from annie.affiliates.services.affiliates import save_affiliate
from annie.affiliates.services.counted_services import save_service
from annie.jobs import broker
from annie.placements import tasks
from annie.placements.display.choices import choices_for
from annie.placements.display.lanes import lanes_of, outlook_at
from annie.placements.rules import RoundRules
from annie.placements.services.forecast import set_forecast
from annie.referrals.services.checklists import set_task_state
from annie.reports.year.capacity_use import outlook
from annie.tenancy.scope import agency_scope
from matching.planning import projection
from tests.cases.families import placed
from tests.factories import signed_in
from tests.operations.test_failed_writes import failing, sqlites_full_disk
from tests.referrals.referring import accept, decline, staff_of

PLANNED = RoundRules(max_fill=110)
SCARCE, NEEDED = "Places here are scarce this year", "More arrivals are needed here this year"


def expect(team, people):
    set_forecast(actor=team.officer, fiscal_year=team.year, people=people)


def projected(team):
    """From the table that the page, its exports and the API all give."""
    return {row[0]: row[5] for row in outlook(team.year).table.rows}


def assert_agree(team, table):
    board = table.board()
    for use in outlook(team.year).uses:
        hint, balance = outlook_at(board, str(use.affiliate.pk)), use.balance
        assert (hint == NEEDED) == (use.projected < balance.floor)
        assert (hint == SCARCE) == (balance.remaining > 0 and use.projected == balance.ceiling)
        assert use.projected <= max(balance.ceiling, balance.placed + balance.held)


@pytest.fixture
def drifting(team, table_of):
    """Busy has taken the most so far, but the families who now come do better at Best."""
    best, busy = team.affiliate("Best", 10), team.affiliate("Busy", 40)
    team.family("Earlier", size=20, affiliate="Busy", arrived_on=timezone.localdate())
    cases = [team.outline(1, {best: 0.9, busy: 0.1}) for _ in range(12)]
    expect(team, 50)
    table = table_of(cases[:2], rules=PLANNED)
    vars(table).update(best=best, busy=busy, cases=cases)
    return table


def test_an_affiliate_is_projected_by_where_rounds_will_send_people(team, drifting):
    assert outlook(team.year).placed == 20
    assert projected(team) == {"Best": 11, "Busy": 39}
    assert [lane.outlook for lane in lanes_of(drifting.board()).values()] == [SCARCE, ""]


def test_a_new_forecast_reaches_an_open_board_before_it_is_optimised_again(team, drifting):
    expect(team, 40)
    assert projected(team) == {"Best": 9, "Busy": 31}
    assert [lane.outlook for lane in lanes_of(drifting.board()).values()] == ["", NEEDED]


@pytest.mark.slow
def test_a_price_is_never_explained_by_a_hint_that_points_the_other_way(team, drifting):
    expect(team, 25)
    best = choices_for(drifting.board(), drifting.cases[0].pk)[0]
    assert outlook_at(drifting.board(), str(best.id)) == NEEDED
    assert best.price.startswith("Cost to later families")


@pytest.mark.slow
def test_new_cases_change_the_hints_on_a_page_that_is_already_open(team, drifting):
    seen = drifting.board().digest
    for _ in range(40):
        team.outline(1, {drifting.best: 0.1, drifting.busy: 0.9}, unsupported=[drifting.best])
    update = signed_in(team.officer).get(f"{drifting.url}poll/", {"seen": seen}).text
    assert f'id="head-{drifting.best.pk}"' in update
    assert SCARCE not in update


@pytest.mark.slow
@pytest.mark.parametrize("scored", [True, False])
@pytest.mark.parametrize("seed", range(2))
def test_they_agree_whatever_is_expected_moved_or_held(team, table_of, seed, scored):
    draw = random.Random(seed)
    places = [team.affiliate(f"A{n}", draw.randint(8, 40)) for n in range(4)]
    cases = [
        team.outline(draw.randint(1, 4), {each: draw.random() for each in places})
        if scored
        else team.family(f"F{n}", size=draw.randint(1, 4))
        for n in range(12)
    ]
    tables = [table_of(part, rules=PLANNED) for part in (cases[:4], cases[4:6])]
    for people in (None, 0, 40, 90, 500):
        expect(team, people)
        tables[0].move(draw.choice(cases[:4]), draw.choice([*places, None]))
        for table in tables:
            assert_agree(team, table)


def test_like_affiliates_with_no_cases_at_all_are_projected_alike(team):
    for name, capacity in (("A", 300), ("B", 300), ("Small", 30)):
        team.affiliate(name, capacity)
    expect(team, 315)
    assert projected(team) == pytest.approx({"A": 150, "B": 150, "Small": 15}, abs=4)
    assert sum(projected(team).values()) == 315


@pytest.mark.parametrize("status", ["paused", "retired"])
def test_with_no_affiliate_at_work_those_expected_have_no_place(team, status):
    team.affiliate("North", 10)
    team.family("A")
    save_affiliate(actor=team.officer, affiliate=Affiliate.objects.get(), status=status)
    expect(team, 8)
    assert (projected(team), outlook(team.year).without_a_place) == ({"North": 0}, 8)


def test_nobody_is_projected_where_no_recent_family_is_supported(team):
    team.affiliate("Any", 10)
    english = team.affiliate("English", 10, languages=[])
    for n in range(10):
        team.family(f"F{n}")
    expect(team, 20)
    assert projected(team) == {"Any": 11, "English": 0}
    save_affiliate(actor=team.officer, affiliate=english, languages=None)
    assert projected(team) == {"Any": 10, "English": 10}


@pytest.mark.slow
def test_a_service_that_will_run_out_is_named_on_both_pages(team, table_of):
    north, _ = team.affiliate("North", 100), team.affiliate("South", 100)
    seats = save_service(actor=team.officer, name="seats", rule="case")
    team.approve_capacity(north, 45, seats)
    cases = [team.family(f"F{n}", size=2) for n in range(10)]
    expect(team, 200)
    table, client = table_of(cases[:1], rules=PLANNED), signed_in(team.officer)
    assert "Scarce here this year: seats" in client.get(table.url).text
    assert "Scarce: seats" in client.get(team.url("reports:year")).text
    assert outlook(team.year).table.rows[0][-1] == "On course. Scarce: seats"


@pytest.mark.slow
def test_a_closed_round_keeps_its_prices_and_says_nothing_of_the_year(team, drifting):
    drifting.submit()
    assert SCARCE in signed_in(team.officer).get(drifting.url).text
    drifting.approve()
    assert SCARCE not in signed_in(team.officer).get(drifting.url).text
    assert choices_for(drifting.board(), drifting.cases[0].pk)[0].price.startswith("Cost to later")


def test_moving_a_tile_samples_no_futures_again(team, drifting, monkeypatch):
    projected(team)
    monkeypatch.setattr("matching.planning.projection.sample_futures", None)
    monkeypatch.setattr("annie.placements.projection.still_expected", None)
    drifting.move(drifting.cases[0], None)
    assert projected(team) == {"Best": 11, "Busy": 39}


@pytest.mark.slow
def test_the_worker_samples_ahead_so_that_a_first_board_need_not(team, drifting, monkeypatch):
    cache.clear()
    tasks.project()
    monkeypatch.setattr("matching.planning.projection.sample_futures", None)
    assert SCARCE in signed_in(team.officer).get(drifting.url).text
    assert projected(team) == {"Best": 11, "Busy": 39}
    assert tasks.project.name in broker.app.conf.beat_schedule
    assert broker.app.amqp.router.route({}, tasks.project.name)["queue"].name == "long"


@pytest.mark.slow
def test_each_agency_keeps_a_sample_of_its_own(team, rival, drifting, monkeypatch):
    with agency_scope(rival.agency):
        rival.round([rival.outline(1, {rival.affiliate("Theirs", 30): 0.5})], rules=PLANNED)
        expect(rival, 20)
    tasks.project()
    monkeypatch.setattr("matching.planning.projection.sample_futures", None)
    assert projected(team) == {"Best": 11, "Busy": 39}
    with agency_scope(rival.agency):
        assert projected(rival) == {"Theirs": 20}


def test_the_year_is_projected_even_if_its_sample_cannot_be_stored(team, drifting):
    cache.clear()
    with failing("annie_cache", sqlites_full_disk()):
        assert projected(team) == {"Best": 11, "Busy": 39}


def test_an_affiliates_routine_work_disturbs_no_open_board(team, drifting, monkeypatch):
    coming = placed(team, drifting.busy)
    staff, client = staff_of(team, drifting.busy), signed_in(team.officer)
    mark = client.get(f"{drifting.url}poll/")["Annie-Mark"]
    monkeypatch.setattr("matching.planning.projection.sample_futures", None)
    accept(staff, coming)
    set_task_state(actor=staff, task=coming.tasks.earliest("pk"), state="done")
    assert client.get(f"{drifting.url}poll/", {"mark": mark}).status_code == 204
    assert sum(projected(team).values()) == 50


@pytest.mark.slow
@pytest.mark.parametrize("then", ["the worker looks", "two minutes pass", "an officer acts"])
def test_after_a_decline_no_page_waits_for_a_sample_until(team, drifting, monkeypatch, then):
    coming, staff = placed(team, drifting.busy), staff_of(team, drifting.busy)
    projected(team)
    sample = Mock(wraps=projection.sample_futures)
    monkeypatch.setattr(projection, "sample_futures", sample)
    with time_machine.travel(timezone.now(), tick=False) as clock:
        decline(staff, coming)
        assert_agree(team, drifting)
        assert sample.call_count == 0
        if then == "the worker looks":
            tasks.project()
            assert sample.call_count == 1
        elif then == "two minutes pass":
            clock.shift(121)
        else:
            expect(team, 49)
        assert_agree(team, drifting)
        assert sample.call_count == 1
