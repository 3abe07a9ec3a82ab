"""Every page and operation that can be read, of an agency with script in all its names."""

import re

import pytest
from django.db import transaction
from django.db.models import F, Value
from django.db.models.functions import Concat
from django.urls import reverse

from annie.affiliates.models import Affiliate, CapacityApproval, Service, SupportDefinition
from annie.api.models import Token
from annie.audit.models import Note
from annie.cases.models import Case, Member
from annie.imports.models import Upload
from annie.placements.models import Override, Round
from annie.scoring.models import Series
from annie.tenancy.models import Agency, User
from annie.tenancy.roles import AGENCY_ROLES
from annie.tenancy.scope import agency_scope
from tests.api.support import Api
from tests.factories import make_member, make_team, signed_in
from tests.routes.of_referrals import staff
from tests.routes.table import AFFILIATES, ApiRoute, Route, populate, routes

pytestmark = [pytest.mark.django_db, pytest.mark.slow]
SCRIPT = "\"'><script>x</script>"
_TYPED = {
    Affiliate: ["name"],
    Agency: ["name"],
    CapacityApproval: ["reference", "reason"],
    Case: ["number", "pool", "language"],
    Member: ["relationship"],
    Note: ["text"],
    Override: ["reason", "note"],
    Round: ["name", "comment"],
    Series: ["name"],
    Service: ["name"],
    SupportDefinition: ["name"],
    Token: ["name"],
    Upload: ["name"],
    User: ["name"],
}
READS = [route for route in routes((Route, ApiRoute)) if route.method.upper() == "GET"]


class World:
    def __init__(self):
        self.team = make_team("harbour")
        reader = make_member(self.team.agency, "everything", AGENCY_ROLES)
        self.clients = {Route: signed_in(reader), ApiRoute: Api(reader).client}
        with agency_scope(self.team.agency):
            self.objects = populate(self.team)
            actor = staff(self.team)
            self.staffs_clients = {Route: signed_in(actor), ApiRoute: Api(actor).client}
            for model, names in _TYPED.items():
                model.objects.update(**{name: Concat(F(name), Value(SCRIPT)) for name in names})
            Member.objects.exclude(conditions=[]).update(
                conditions=[{"name": SCRIPT, "treatment_urgency": SCRIPT}]
            )
            Case.objects.exclude(medical_needs=[]).update(medical_needs=[SCRIPT])
        self.clients[ApiRoute].get("/api/v1/")  # its first use is noted, and would show
        self.answers = {}

    def first_answer(self, route):
        if route not in self.answers:
            self.answers[route] = self.answer(route)
        return self.answers[route]

    def answer(self, route):
        arguments = route.arguments(self.objects)
        if isinstance(route, Route):
            url = self.team.url(route.name, *arguments) + route.query
        else:
            url = reverse(route.name, args=arguments)
        with transaction.atomic():
            clients = self.staffs_clients if route.roles == AFFILIATES else self.clients
            response = clients[type(route)].get(url)
            transaction.set_rollback(True)
        assert response.status_code in (200, 302), url
        return response


@pytest.fixture(scope="module")
def world(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), transaction.atomic():
        yield World()
        transaction.set_rollback(True)


def test_script_in_a_name_stays_text_on_every_page_and_in_every_header(world):
    shown = 0
    for route in READS:
        if isinstance(route, Route) and "plot" not in route.name:
            response = world.first_answer(route)
            assert "<script" not in str(response.headers), route.name
            assert response["X-Content-Type-Options"] == "nosniff"
            if response["Content-Type"].startswith("text/html"):
                assert "<script>x" not in response.text, route.name
                shown += "&lt;script&gt;x" in response.text
    assert shown > 50


def test_another_agencys_data_moves_no_total_list_choice_or_export(world):
    def text(response):
        return re.sub(r'(csrfmiddlewaretoken" value|data-csrf)="\w+"', "", response.text)

    wholes = [r for r in READS if not r.takes_an_object or r.name == "placements:board"]
    alone = {route: text(world.first_answer(route)) for route in wholes}
    rival = make_team("rival")
    with agency_scope(rival.agency):
        populate(rival)
    assert len(wholes) > 50
    for route in wholes:
        assert text(world.answer(route)) == alone[route], route.name
