"""Every registered route, as a stranger, as another agency's user and as each agency role.

`test_affiliate_walk.py` takes the same routes as an affiliate's staff.
"""

import pytest
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from annie.api.urls import OPERATIONS
from annie.tenancy.roles import AGENCY_ROLES
from annie.tenancy.scope import agency_scope
from tests.api.support import Api
from tests.factories import make_member, make_team, signed_in
from tests.referrals.referring import staff_of
from tests.routes.of_referrals import staff
from tests.routes.table import AFFILIATES, PERSONAL, ApiRoute, Route, SiteRoute, populate, routes

pytestmark = pytest.mark.django_db
each_route = pytest.mark.parametrize("route", routes(Route), ids=lambda route: route.name)
each_operation = pytest.mark.parametrize("route", routes(ApiRoute), ids=lambda each: each.operation)


class World:
    def __init__(self):
        self.team, self.rival = make_team("harbour"), make_team("rival")
        with agency_scope(self.team.agency):
            self.objects = populate(self.team)
        self.clients = {role: signed_in(getattr(self.team, role)) for role in AGENCY_ROLES}
        outsider = make_member(self.rival.agency, "everything", AGENCY_ROLES)
        self.outsider, self.outsiders_token = signed_in(outsider), Api(outsider).client
        self.tokens = {role: Api(getattr(self.team, role)).client for role in AGENCY_ROLES}
        reader = make_member(self.team.agency, "reader", AGENCY_ROLES)
        self.read_only_token = Api(reader, read_only=True).client
        with agency_scope(self.rival.agency):
            self.outside_staff = staff_of(self.rival, self.rival.affiliate("Outside"))
        self.staffs_read_only_token = Api(staff(self.team), read_only=True).client

    def ask(self, client, route, team=None):
        """Each request is rolled back, so that none prepares the ground for the next."""
        url = (team or self.team).url(route.name, *route.arguments(self.objects)) + route.query
        with transaction.atomic():
            response = getattr(client, route.method)(url)
            transaction.set_rollback(True)
        return response

    def call(self, client, route):
        url = reverse(route.name, args=route.arguments(self.objects))
        with transaction.atomic():
            response = client.generic(route.method, url)
            transaction.set_rollback(True)
        return response


@pytest.fixture(scope="module")
def world(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), transaction.atomic():
        yield World()
        transaction.set_rollback(True)


def registered(patterns, prefix=""):
    for pattern in patterns:
        if isinstance(pattern, URLResolver):
            namespace = f"{pattern.namespace}:" if pattern.namespace else ""
            yield from registered(pattern.url_patterns, prefix + namespace)
        else:
            yield prefix + (pattern.name or str(pattern.pattern))


def test_every_registered_route_is_in_the_table():
    listed = {route.name for route in routes(object)}
    assert sorted(registered(get_resolver().url_patterns)) == sorted(listed)


@each_route
def test_a_stranger_is_sent_to_sign_in(world, route):
    response = world.ask(Client(), route)
    assert response.status_code == 302
    assert response["Location"].startswith(reverse("account_login"))


@each_route
def test_another_agency_finds_nothing(world, route):
    outsider = signed_in(world.outside_staff) if route.roles == AFFILIATES else world.outsider
    assert world.ask(outsider, route).status_code == 404
    if route.takes_an_object:
        assert world.ask(outsider, route, team=world.rival).status_code == 404
    elif route.method == "get":
        own = world.ask(outsider, route, team=world.rival)
        assert own.status_code in (200, 302)
        assert PERSONAL.encode() not in own.getvalue()
        assert b"Harbour" not in own.getvalue()


@pytest.mark.slow
@each_route
def test_each_role_reaches_what_it_should_and_no_more(world, route):
    for role, client in world.clients.items():
        response = world.ask(client, route)
        if role not in route.roles:
            assert response.status_code == 403, role
            continue
        assert response.status_code in (200, 204, 302, 400, 409), role
        assert not response.get("Location", "").startswith(reverse("account_login")), role
        if role in ("auditor", "administrator"):
            assert PERSONAL.encode() not in response.getvalue(), role


@pytest.mark.slow
@pytest.mark.parametrize("route", routes(SiteRoute), ids=lambda route: route.name)
def test_a_site_route_is_public_only_where_listed(world, route):
    url = reverse(route.name, args=route.arguments)
    response = Client().get(url)
    turned_away = response.get("Location", "").startswith(f"{reverse('account_login')}?next=")
    assert turned_away != route.public
    assert response.status_code < 500
    for client in world.clients.values():
        assert client.get(url).status_code < 500
    assert b"Harbour" not in world.outsider.get(url).getvalue()


def test_every_operation_of_the_api_is_in_the_table():
    assert sorted(route.operation for route in routes(ApiRoute)) == sorted(OPERATIONS)


@pytest.mark.slow
@each_operation
def test_an_operation_answers_only_the_tokens_that_it_should(world, route):
    for stranger in (Client(), world.clients["supervisor"]):
        assert world.call(stranger, route).status_code == 401

    token = Api(world.outside_staff).client if route.roles == AFFILIATES else world.outsiders_token
    foreign = world.call(token, route)
    assert (foreign.status_code == 404) == route.takes_an_object
    assert PERSONAL.encode() not in foreign.content
    assert b"Harbour" not in foreign.content

    reading = route.method == "GET"
    read_only = world.staffs_read_only_token if route.roles == AFFILIATES else world.read_only_token
    assert world.call(read_only, route).status_code == (200 if reading else 403)

    for role, client in world.tokens.items():
        response = world.call(client, route)
        if role not in route.roles:
            assert response.status_code == 403, role
            continue
        assert response.status_code in ((200,) if reading else (200, 202, 204, 400, 409, 422)), role
        if role in ("auditor", "administrator"):
            assert PERSONAL.encode() not in response.content, role
