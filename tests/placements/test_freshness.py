"""No write rests on what a process remembers, and no process remembers an erased family."""

import gc
from unittest.mock import patch

import pytest
from django.db import connection

from annie.affiliates.models import Service
from annie.cases.models import Case
from annie.cases.services.cancelling import cancel_cases
from annie.common.errors import Refused, Stale
from annie.placements.services.forecast import set_forecast
from annie.privacy.services.erasure import erase_case
from annie.tenancy.scope import agency_scope
from tests.factories import signed_in

# The transaction that wraps other tests would hide anything kept only after a commit.
pytestmark = [pytest.mark.usefixtures("committed"), pytest.mark.slow]


def exclude_unannounced(case, affiliate):
    """As the most forgetful service would: with no new revision and no entry on the trail."""
    with connection.cursor() as cursor:
        cursor.execute(
            "INSERT INTO cases_exclusion (agency_id, case_id, affiliate_id, cause)"
            " VALUES (%s, %s, %s, 'safety')",
            [case.agency_id, case.pk, affiliate.pk],
        )


def test_approval_sees_an_exclusion_that_nothing_announced(week):
    week.submit()
    signed_in(week.team.supervisor).get(week.url)
    exclude_unannounced(week.a, week.north)
    with pytest.raises(Stale, match="Case A must be kept from North"):
        week.approve()
    assert not Case.objects.filter(status=Case.Status.PLACED).exists()


def test_a_move_sees_an_exclusion_that_nothing_announced(week):
    signed_in(week.team.officer).get(week.url)
    exclude_unannounced(week.b, week.north)
    with pytest.raises(Refused, match="Case B must be kept from North"):
        week.move(week.b, week.north)


def test_a_process_that_showed_a_family_holds_nothing_of_it_afterwards(team, table_of):
    """Erasure may run in another process, so nothing may depend on hearing of it."""

    def show_and_erase():
        team.affiliate("North", 5)
        case = team.family("".join(("Rare", "-number")), condition="".join(("Rare", " illness")))
        assert case.number in signed_in(team.officer).get(table_of([case]).url).text
        erase_case(actor=team.supervisor, case=case, confirmation=case.number)

    def holders():
        gc.collect()
        ours = (each for each in gc.get_objects() if str(type(each).__module__).startswith(OURS))
        return [each for each in ours if any(map(is_rare, fields_of(each)))]

    show_and_erase()
    assert holders() == []


OURS = ("annie.", "matching.")


def fields_of(instance):
    return (
        instance if type(instance).__base__ is tuple else getattr(instance, "__dict__", {}).values()
    )


def is_rare(value):
    return type(value) is str and ("Rare-number" in value or "Rare illness" in value)


def test_a_board_shows_each_change_to_what_it_stands_on(week, team, table_of):
    def left():
        return week.board().facts.balances[week.south.pk]["people"].remaining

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


@pytest.mark.parametrize("counts_children", [False, True])
def test_no_page_fetches_a_column_case_by_case(team, week, counts_children):
    """A board defers the columns that it does not use, and Django would fetch one in silence."""
    if counts_children:
        with agency_scope(team.agency):
            Service.objects.create(name="Children", rule=Service.Rule.LEARNERS, age_to=17)
    client = signed_in(team.officer)
    with patch.object(Case, "refresh_from_db") as fetch:
        for page in ("", "?view=table", f"cases/{week.a.pk}/", "submit/", "review/", "export/csv/"):
            assert client.get(week.url + page).status_code == 200
    fetch.assert_not_called()
