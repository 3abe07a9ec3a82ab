"""schemathesis against the WSGI application: no server error, and no answer outside the schema."""

from collections import Counter

import pytest
import schemathesis
from django.core import signals
from django.core.handlers.wsgi import WSGIHandler
from django.db import close_old_connections, transaction
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from annie.api.framework.schema import openapi
from annie.api.urls import OPERATIONS
from annie.cases.models import Case
from annie.imports.models import Import
from annie.placements.models import Override, Round
from annie.tenancy.roles import AGENCY_ROLES
from annie.tenancy.scope import agency_scope
from tests.api.support import Api
from tests.factories import make_member, make_team
from tests.routes.of_referrals import staff
from tests.routes.table import AFFILIATES, ApiRoute, populate, routes

pytestmark = [pytest.mark.django_db, pytest.mark.slow]
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]
ROUTES = {route.operation: route for route in routes(ApiRoute)}


class World:
    def __init__(self):
        team = make_team("harbour")
        with agency_scope(team.agency):
            self.objects = objects = populate(team)
            cases = Case.objects.order_by("pk")
            self.cases = dict(cases.values_list("pk", "revision"))
            affiliates = [objects["lane"], objects["cases_shunned"]]
            one_in_each_state = list(dict(cases.values_list("status", "pk")).values())
            # By a field's name: values that get a request past the look-ups.
            self.real = {
                **dict.fromkeys(("affiliate", "to", "tied_to"), affiliates),
                **dict.fromkeys(("cases", "other"), one_in_each_state),
                "case": [objects["seated_case"]],
                "seen_at": [objects["lane"]],
                "seq": [1],
                "service": [objects["api_service"]],
                "override": list(Override.objects.values_list("pk", flat=True)[:1]),
                "revision": [1, 2],
            }
            self.revisions = {
                "rounds": Round.objects.get(pk=objects["round"]).version,
                "imports": Import.objects.get(pk=objects["import"]).revision,
            }
            self.real["approvals"] = [team.affiliate("Asking", 5).approvals.get().pk]
            self.states = one_in_each_state
        secret = Api(make_member(team.agency, "everything", AGENCY_ROLES)).secret
        self.headers = {"Authorization": f"Bearer {secret}"}
        self.staffs_headers = {"Authorization": f"Bearer {Api(staff(team)).secret}"}
        self.schema = schemathesis.openapi.from_dict(openapi())
        self.schema.app = WSGIHandler()
        self.statuses = Counter()

    def make_real(self, case, name, pick):
        route = ROUTES[name]
        path = dict(zip(OPERATIONS[name].parameters, route.arguments(self.objects), strict=True))
        real = self.real
        if OPERATIONS[name].path.startswith("cases/{case}"):
            path["case"] = pick([path["case"], *self.states])
            real = {**real, "revision": [self.cases[path["case"]]]}
        elif revision := self.revisions.get(OPERATIONS[name].path.partition("/")[0]):
            real = {**real, "revision": [revision]}
        case.path_parameters = path
        case.body = _with_ids(case.body, "", lambda key, pk: pick(real[key]) if key in real else pk)

    def send(self, case):
        for_staff = ROUTES[case.operation.definition.raw["operationId"]].roles == AFFILIATES
        with transaction.atomic():
            response = case.call(headers=self.staffs_headers if for_staff else self.headers)
            transaction.set_rollback(True)
        self.statuses[response.status_code] += 1
        case.validate_response(response, checks=CHECKS)
        return response.status_code


def _with_ids(value, key, replace):
    if isinstance(value, dict):
        return {name: _with_ids(each, name, replace) for name, each in value.items()}
    if isinstance(value, list):
        return [_with_ids(each, key, replace) for each in value]
    return replace(key, value) if type(value) is int else value


@pytest.fixture(scope="module")
def world(django_db_setup, django_db_blocker):
    # As Django's own test client does: the request must not close the test's connection.
    for signal in (signals.request_started, signals.request_finished):
        signal.disconnect(close_old_connections)
    with django_db_blocker.unblock(), transaction.atomic():
        world = World()
        yield world
        transaction.set_rollback(True)
    for signal in (signals.request_started, signals.request_finished):
        signal.connect(close_old_connections)
    print(f"\nAnswers by status: {dict(sorted(world.statuses.items()))}")


def fuzz(world, name, mode, examples):
    statuses = set()

    @settings(
        max_examples=examples,
        derandomize=True,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(world.schema.find_operation_by_id(name).as_strategy(generation_mode=mode), st.data())
    def run(case, data):
        world.make_real(case, name, lambda values: data.draw(st.sampled_from(values)))
        statuses.add(world.send(case))

    run()
    return statuses


@pytest.mark.parametrize("name", OPERATIONS)
def test_generated_requests_get_past_the_look_ups_and_break_nothing(world, name):
    assert fuzz(world, name, GenerationMode.POSITIVE, 16) - {401, 403, 404}
    if OPERATIONS[name].body or OPERATIONS[name].query().fields:
        assert 400 in fuzz(world, name, GenerationMode.NEGATIVE, 10)
