"""Each service's own role check, without the page or the API that also guards it."""

import inspect
import pkgutil
from dataclasses import replace
from importlib import import_module

import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

import annie
from annie.common.errors import NotFound, Refused
from annie.tenancy.models import Membership
from annie.tenancy.roles import AGENCY_ROLES, Role
from annie.tenancy.scope import agency_scope
from tests.factories import make_team
from tests.routes.services import SERVICES, UNCHECKED, usual_arguments
from tests.routes.table import populate

pytestmark = [pytest.mark.django_db, pytest.mark.slow]
each_service = pytest.mark.parametrize("service", SERVICES, ids=lambda service: service.name)


def discover():
    """Public functions that take an actor, and do so by keyword or in a module of services."""
    found = {}
    for module in pkgutil.walk_packages(annie.__path__, "annie."):
        if module.name == "annie.wsgi":  # Importing it checks the database's keys.
            continue
        for name, function in inspect.getmembers(import_module(module.name), inspect.isfunction):
            actor = inspect.signature(function).parameters.get("actor")
            if actor is None or name.startswith("_") or function.__module__ != module.name:
                continue
            if actor.kind is actor.KEYWORD_ONLY or "services" in module.name.split("."):
                assert name not in found, f"Two services are called {name}."
                found[name] = function
    return found


class World:
    def __init__(self):
        self.functions, self.team = discover(), make_team("harbour")
        with agency_scope(self.team.agency):
            self.arguments = usual_arguments(self.team, populate(self.team))

    def call(self, service, actor, *, roles):
        """With `roles` in the database. Returns its refusal, if any, and the writes it tried."""
        function = self.functions[service.name]
        parameters = inspect.signature(function).parameters
        needed = [name for name, each in parameters.items() if each.default is each.empty]
        known = {**self.arguments, "actor": actor, **service.arguments}
        arguments = {name: known[name] for name in needed if name in known} | service.arguments
        refusal = None
        with agency_scope(actor.agency), transaction.atomic():
            Membership.objects.filter(user=actor.user).update(roles=roles)
            with CaptureQueriesContext(connection) as queries:
                try:
                    # One that works in two steps returns its second.
                    if inspect.isfunction(second_step := function(**arguments)):
                        second_step()
                except (PermissionDenied, Refused, NotFound) as error:
                    refusal = error
            transaction.set_rollback(True)
        verbs = ("INSERT", "UPDATE", "DELETE")
        return refusal, [each["sql"] for each in queries if each["sql"].startswith(verbs)]


@pytest.fixture(scope="module")
def world(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), transaction.atomic():
        yield World()
        transaction.set_rollback(True)


def test_every_service_is_in_the_table():
    assert set(discover()) == {service.name for service in SERVICES} | set(UNCHECKED)


@each_service
def test_a_service_refuses_every_other_role_and_writes_nothing(world, service):
    others = [role for role in Role.values if role not in service.roles]
    for roles in ([], *([role] for role in others), set(others) - {Role.AFFILIATE}):
        # The second began as a member with every role, as the owner of a long job may have.
        for claimed in (roles, roles if service.only_reads else AGENCY_ROLES):
            actor = replace(world.team.auditor, roles=frozenset(claimed))
            refusal, writes = world.call(service, actor, roles=list(roles))
            assert (type(refusal), writes) == (PermissionDenied, []), (roles, claimed)


@each_service
def test_a_service_does_not_turn_away_its_own_roles(world, service):
    """So the refusals above are for the role alone."""
    for role in service.roles:
        actor = replace(world.team.auditor, roles=frozenset([role]))
        refusal, _ = world.call(service, actor, roles=[role])
        assert not isinstance(refusal, PermissionDenied), role
