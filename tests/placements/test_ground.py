"""What a process keeps between requests. Only reads outside a transaction use it."""

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from annie.cases.services.cancelling import cancel_cases
from annie.placements.services.forecast import set_forecast

pytestmark = pytest.mark.usefixtures("committed")


def reads_affiliates(table):
    with CaptureQueriesContext(connection) as queries:
        table.board()
    return any('FROM "affiliates_affiliate"' in query["sql"] for query in queries)


def test_it_is_kept_through_moves_but_never_used_for_a_write(week):
    week.board()
    week.move(week.b, None)
    assert not reads_affiliates(week)
    assert week.places()["B"] == "Unplaced"
    with transaction.atomic():
        assert reads_affiliates(week)


def test_a_board_shows_each_change_to_what_it_stands_on(week, team, table_of):
    def left():
        return week.board().facts.room[week.south.pk]["people"].remaining

    assert left() == 5
    team.approve_capacity(week.south, 10)
    assert left() == 11
    case = team.outline(2, {week.south: 0.5})
    other = table_of([case], name="Week 2")
    assert left() == 9
    other.move(case, None)
    assert left() == 11
    other.move(case, week.south)
    other.submit()
    other.approve()
    assert left() == 9
    cancel_cases(actor=team.officer, case_ids=[case.pk], note="Flight cancelled")
    assert left() == 11
    set_forecast(actor=team.officer, fiscal_year=team.year, people=70)
    assert week.board().facts.forecast == 70
