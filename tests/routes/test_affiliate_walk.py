"""Every route as an affiliate's staff, against families that are theirs and that are not."""

import pytest
from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from annie.affiliates.models import Affiliate
from annie.audit.selectors import trail_length
from annie.cases.models import Case
from annie.cases.services.constraints import add_cross_reference, exclude_affiliate
from annie.cases.services.notes import add_note
from annie.cases.services.transferring import transfer_case
from annie.tenancy.scope import agency_scope
from tests.api.support import Api
from tests.factories import make_team, signed_in
from tests.referrals.referring import staff_of
from tests.routes.of_referrals import proposed, referred, staff
from tests.routes.table import ApiRoute, Route, populate, routes

pytestmark = pytest.mark.django_db
SECRET = "Hushmarket"  # This is in all that they must not see.
_NEXT_YEAR = timezone.now().year + 1
BODY = {"decline_referral": '{"reason": "other"}', "ask_question": '{"text": "When?"}'}
BODY |= {
    "propose_change": '{"facts": {"status": "paused"}, "reason": "Full"}',
    "propose_capacity": f'{{"fiscal_year": {_NEXT_YEAR}, "amount": 7, "reason": "Full"}}',
    "mark_task": '{"state": "open"}',
    "record_family_arrival": '{"day": "2024-01-01"}',
    "correct_family_arrival": '{"day": null, "note": "A slip"}',
    "record_family_outcomes": '{"answers": [{"seq": 1, "answer": null}]}',
}
FORM = {"state": "open", "day": "2024-01-01", "reason": "other", "text": "When?"}
EVERY = routes((Route, ApiRoute))


class World:
    def __init__(self):
        self.team, rival = make_team("harbour"), make_team("rival")
        with agency_scope(rival.agency):
            place = rival.affiliate(f"{SECRET} abroad", 9)
            abroad = staff_of(rival, place)
            foreign = referred(rival, place, abroad, f"{SECRET}-3") | proposed(rival, place, abroad)
        with agency_scope(self.team.agency):
            team, officer = self.team, self.team.officer
            self.objects, actor = populate(team), staff(team)
            home, other = Affiliate.objects.get(name="Referton"), team.affiliate(SECRET, 9)
            neighbour = staff_of(team, other, name=SECRET)
            proposals = proposed(team, other, neighbour)
            theirs = referred(team, other, neighbour, f"{SECRET}-1") | proposals
            moved = referred(team, home, actor, f"{SECRET}-2") | proposals
            own, gone = (Case.objects.get(pk=ids["family"]) for ids in (self.objects, moved))
            transfer_case(actor=officer, case=gone, to=other, note=SECRET)
            add_note(actor=officer, case=own, note=SECRET)
            add_cross_reference(actor=officer, case=own, other=gone, note=SECRET)
            exclude_affiliate(actor=officer, case=own, affiliate=other, cause="safety", note=SECRET)
        self.families = {"own": {}, "another's": theirs, "moved": moved, "foreign": foreign}
        self.browser, self.token = signed_in(actor), Api(actor).client

    def ask(self, route, whose, method):
        """Return the response, and whether the trail grew."""
        arguments = route.arguments(self.objects | self.families[whose])
        with agency_scope(self.team.agency), transaction.atomic():
            before = trail_length()
            if isinstance(route, ApiRoute):
                url, body = reverse(route.name, args=arguments), BODY.get(route.operation, "")
                response = self.token.generic(method, url, body, "application/json")
            else:
                url = self.team.url(route.name, *arguments) + route.query
                response = getattr(self.browser, method)(url, FORM if method == "post" else None)
            changed = trail_length() != before
            transaction.set_rollback(True)
        return response, changed


@pytest.fixture(scope="module")
def world(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), transaction.atomic():
        yield World()
        transaction.set_rollback(True)


@pytest.mark.slow
@pytest.mark.parametrize("route", EVERY, ids=lambda r: getattr(r, "operation", r.name))
def test_staff_reach_their_own_families_and_nothing_else(world, route):
    about_a_family = set(route.objects) & set(world.families["moved"])
    methods = [route.method] if isinstance(route, ApiRoute) else ["get", "post"]
    for whose in world.families if about_a_family else ["own"]:
        for method in methods:
            response, changed = world.ask(route, whose, method)
            status, where = response.status_code, (whose, method)
            assert SECRET.encode() not in response.getvalue(), where
            if status == 405 and method != route.method:
                continue
            if "affiliate" not in route.roles:
                assert (status, changed) == (404 if "token" in route.objects else 403, False), where
            elif whose == "own" and getattr(route, "operation", "") == "correct_family_arrival":
                assert status == 409, where  # They reach it, and it has no arrival to correct.
            elif whose == "own":
                assert status in (200, 201, 204, 302), where
            elif whose == "moved" and "referral" in route.objects:
                # They may learn that their own referral was withdrawn, and nothing of the family.
                assert (status in (200, 302, 409), changed) == (True, False), where
            else:
                assert (status, changed) == (404, False), where
