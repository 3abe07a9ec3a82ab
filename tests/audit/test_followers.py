import pytest
from django.db import connection

from annie.audit.followers import followers_due
from annie.cases.models import Case
from annie.referrals.models import Referral
from annie.referrals.services.following import follow_cases


def test_a_write_that_only_reads_cases_is_not_followed(team):
    with followers_due() as due:
        Referral.objects.filter(case__number="A").update(state=Referral.State.WITHDRAWN)
    assert due == []


@pytest.mark.parametrize(
    "write",
    [
        lambda: Case.objects.filter(number="A").update(size=2),
        lambda: Case.objects.create(number="A", size=1),
        lambda: connection.cursor().execute("DELETE FROM cases_case"),
        lambda: connection.cursor().execute("WITH x AS (SELECT 1) DELETE FROM cases_case"),
    ],
)
def test_a_write_to_cases_is_followed_whatever_its_shape(team, write):
    with followers_due() as due:
        write()
    assert follow_cases in due
