"""The web process, killed while a supervisor approves a round."""

from concurrent.futures import ThreadPoolExecutor

import pytest
import requests

from annie.cases.models import Case
from annie.placements.models import Round
from tests.faults.support import OPTIMAL, everything, post, sign_in, times_recorded

pytestmark = pytest.mark.slow

MOMENTS = {
    "annie.placements.services.review:spend_capacity": False,
    "annie.audit.services:Trail._write": False,
    "annie.placements.services.review:approve_round": True,  # before the page could say so
}


@pytest.mark.parametrize(("moment", "saved"), MOMENTS.items(), ids=["spent", "recorded", "saved"])
def test_an_approval_is_whole_or_absent_and_a_second_try_does_it_once(start, week, moment, saved):
    week.submit()
    team, version = week.team, Round.objects.get().version

    def approve(server):
        path = team.url("placements:decide", week.round.pk)
        return post(server, session, path, approve="1", version=version)

    server = start("web", moment)
    session, before = sign_in(team.supervisor), everything()
    with ThreadPoolExecutor() as browser:
        answer = browser.submit(approve, server)
        try:
            server.reaches_its_moment()
        finally:
            server.kill()
        assert isinstance(answer.exception(), requests.ConnectionError)
    assert (everything() != before) == saved
    assert Case.objects.filter(status="placed").count() == 3 * saved

    page = approve(start("web")).text
    assert ("This round is approved, not waiting" if saved else "Approved. The cases") in page
    assert dict(Case.objects.values_list("number", "affiliate__name")) == OPTIMAL
    assert (Round.objects.get().state, times_recorded("round.approved")) == ("approved", 1)
