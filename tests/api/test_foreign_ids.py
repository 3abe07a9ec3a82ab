"""Another agency's id in a body or a filter, on the API and on pages. The walk tries paths.

Each request is sent again with the agency's own id, to show that it would otherwise have worked.
"""

import pytest
from django.db import transaction
from rest_framework.serializers import Serializer

from annie.accounts.services.members import add_member
from annie.affiliates.models import Affiliate
from annie.affiliates.services.capacity import Figure, request_capacity
from annie.affiliates.services.counted_services import save_service
from annie.affiliates.services.supports import add_support
from annie.api.framework.serializers import Id
from annie.api.urls import OPERATIONS
from annie.audit.models import Entry
from annie.placements.models import Round
from annie.placements.selectors import standing_overrides
from annie.placements.services.board_actions import move_case
from annie.tenancy.actor import Actor
from annie.tenancy.scope import agency_scope
from tests.api.support import Api
from tests.cases.families import arrived, day, family, placed
from tests.factories import make_team, signed_in
from tests.imports.importing import uploaded
from tests.referrals.referring import staff_of

pytestmark = pytest.mark.django_db
NOBODYS = 10**9


def furnish(team):
    name = team.agency.name
    here, there = team.affiliate(f"{name} Here", 20), team.affiliate(f"{name} There", 20)
    cases = {each: family(team, number=f"{name}-{each}") for each in ("waiting", "seated")}
    round_ = team.round([cases["seated"]], optimised=False, name=name)
    move_case(actor=team.officer, round_=round_, case_id=cases["seated"].pk, to=here.pk)
    rows = {
        **cases,
        "here": here,
        "there": there,
        "round": round_,
        "placed": placed(team, here, family(team, number=f"{name}-placed")),
        "arrived": arrived(team, here, family(team, number=f"{name}-arrived"), days_ago=100),
        "override": standing_overrides(round_).get(),
        "service": save_service(actor=team.officer, name="Homes", rule="case"),
        "support": add_support(actor=team.officer, name="rooms", field="size"),
        "approval": request_capacity(actor=team.officer, figures=[Figure(here, team.year, 9)])[0],
        "own_request": request_capacity(
            actor=team.supervisor, figures=[Figure(there, team.year, 9)]
        )[0],
        "import": uploaded(team, "affiliates", "Affiliate\nA\n"),
        "user": team.officer.user,
    }
    ids = {key: row.pk for key, row in rows.items()}
    ids["round_revision"] = Round.objects.get(pk=round_.pk).version
    return {**ids, "member": rows["arrived"].members.get().pk, "revision": rows["placed"].revision}


class World:
    def __init__(self):
        self.team, self.rival = make_team("harbour"), make_team("rival")
        with agency_scope(self.team.agency):
            self.own = furnish(self.team)
        with agency_scope(self.rival.agency):
            self.theirs = furnish(self.rival)
        self.api, self.browser = Api(self.team.supervisor), signed_in(self.team.supervisor)
        with agency_scope(self.team.agency):
            self.staffs_api = Api(staff_of(self.team, Affiliate.objects.get(pk=self.own["here"])))

    def tried(self, send):
        """The response, and whether any agency's data changed. Then it is all rolled back."""
        changes = Entry.unscoped.exclude(action__in=["case.viewed", "export.made"])
        with transaction.atomic():
            before, response = changes.count(), send()
            changed = changes.count() != before
            transaction.set_rollback(True)
        return response, changed


@pytest.fixture(scope="module")
def world(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock(), transaction.atomic():
        yield World()
        transaction.set_rollback(True)


def figure(**more):
    return {"figures": [{"fiscal_year": 2100, "amount": 1, **more}]}


def batch(kind, **more):
    return kind, lambda x, own: {"cases": [x], "note": "Why", **more}


def of_placed(build):
    return "there", lambda x, own: {"revision": own["revision"], **build(x)}


# By operation and field: the kind of id, and a body around one.
BODIES = {
    "request_capacity.affiliate": ("here", lambda x, own: figure(affiliate=x)),
    "request_capacity.service": (
        "service",
        lambda x, own: figure(affiliate=own["here"], service=x),
    ),
    "propose_capacity.service": (
        "service",
        lambda x, own: {"service": x, "fiscal_year": day().year + 1, "amount": 1, "reason": "Why"},
    ),
    "approve_capacity.approvals": ("approval", lambda x, own: {"approvals": [x]}),
    "reject_capacity.approvals": ("approval", lambda x, own: {"approvals": [x], "note": "No"}),
    "withdraw_capacity.approvals": ("own_request", lambda x, own: {"approvals": [x]}),
    "add_case.tied_to": (
        "here",
        lambda x, _: {"number": "1", "tied_to": x, "members": [{"seq": 1}]},
    ),
    "transfer_case.to": of_placed(lambda x: {"to": x, "note": "Why"}),
    "set_tie.affiliate": of_placed(lambda x: {"affiliate": x}),
    "supply_scores.affiliate": of_placed(lambda x: {"scores": [{"affiliate": x, "score": 1}]}),
    "set_case_wishes.affiliate": of_placed(lambda x: {"wishes": [{"affiliate": x, "rank": 1}]}),
    "exclude_affiliate.affiliate": ("there", lambda x, own: {"affiliate": x, "cause": "wish"}),
    "add_cross_reference.other": ("waiting", lambda x, own: {"other": x}),
    "set_travel_date.cases": batch("placed", day="2100-01-01"),
    "record_arrival.cases": batch("placed", day="2020-01-01"),
    "cancel_cases.cases": batch("placed"),
    "rebook_cases.cases": batch("placed"),
    "close_cases.cases": batch("arrived"),
    "reopen_cases.cases": batch("arrived"),
    "check_import.affiliate": ("here", lambda x, _: {"spellings": [{"name": "A", "affiliate": x}]}),
    "open_round.cases": ("waiting", lambda x, own: {"name": "Week", "cases": [x]}),
    "open_round.own_supports_off": (
        "support",
        lambda x, own: {"name": "W", "cases": [own["waiting"]], "rules": {"own_supports_off": [x]}},
    ),
    "change_round_rules.own_supports_off": (
        "support",
        lambda x, own: {"revision": own["round_revision"], "own_supports_off": [x]},
    ),
    "add_cases_to_round.cases": ("waiting", lambda x, own: {"cases": [x]}),
    "move_case.case": ("seated", lambda x, own: {"case": x, "seen_at": own["here"], "to": None}),
    "move_case.to": ("there", lambda x, o: {"case": o["seated"], "seen_at": o["here"], "to": x}),
    "lock_case.case": ("seated", lambda x, o: {"case": x, "seen_at": o["here"], "locked": True}),
    "set_round_limits.service": (
        "service",
        lambda x, own: {"limits": [{"service": x, "limit": 1, "seen_limit": None}]},
    ),
    "explain_overrides.override": (
        "override",
        lambda x, own: {"reasons": [{"override": x, "reason": "Other"}]},
    ),
}
ONLY_COMPARED = {"revision", "seen_at", "length"}


def ids_in(shape):
    for name, field in shape.fields.items():
        field = getattr(field, "child", field)
        if isinstance(field, Serializer):
            yield from ids_in(field)
        elif isinstance(field, Id) and name not in ONLY_COMPARED:
            yield name


def test_every_id_that_a_body_takes_is_tried():
    taken = {f"{o.name}.{name}" for o in OPERATIONS.values() if o.body for name in ids_in(o.body())}
    assert taken == set(BODIES)


@pytest.mark.slow
@pytest.mark.parametrize("name", BODIES)
def test_in_a_body_it_is_like_an_id_that_nobody_has(world, name):
    (kind, body), operation = BODIES[name], OPERATIONS[name.partition(".")[0]]
    path = operation.path.format(**world.own, case=world.own["placed"], affiliate=world.own["here"])
    api = world.staffs_api if path.startswith("own-affiliates/") else world.api

    def tried(pk):
        return world.tried(lambda: api.send(operation.method, path, body(pk, world.own)))

    (theirs, changed), (nobodys, _) = tried(world.theirs[kind]), tried(NOBODYS)
    assert (theirs.status_code, theirs.json(), changed) == (404, nobodys.json(), False)
    assert tried(world.own[kind])[0].status_code in (200, 201, 409)


@pytest.mark.parametrize(
    ("path", "name", "kind"),
    [
        ("cases/", "affiliate", "here"),
        ("capacity-approvals/", "affiliate", "here"),
        ("trail/", "case", "placed"),
        ("trail/", "user", "user"),
        ("trail/?object_type=round&", "object_id", "round"),
    ],
)
def test_in_a_filter_it_matches_nothing(world, path, name, kind):
    start = f"{path}{'?' * path.endswith('/')}{name}="
    assert world.api.send("GET", f"{start}{world.own[kind]}").json()["results"]
    assert world.api.send("GET", f"{start}{world.theirs[kind]}").json()["results"] == []


ROUND = {"name": "Week", "max_fill": 100, "min_fill": 0, "case_score": "sum", "priority": "people"}
# The route, its object, the kind of id, and a form around one.
FORMS = [
    ("cases:transfer", "placed", "there", lambda x, o: {"to": x, "reason": "Other", **o}),
    ("cases:tie", "waiting", "there", lambda x, o: {"affiliate": x}),
    ("cases:exclude", "waiting", "there", lambda x, o: {"affiliate": x, "cause": "wish"}),
    ("cases:save_outcomes", None, "member", lambda x, o: {f"outcome-{x}": "yes"}),
    ("affiliates:decide", None, "approval", lambda x, o: {"request": x, "decision": "approve"}),
    ("placements:create", None, "waiting", lambda x, o: {"case": x, **ROUND, **o}),
    ("placements:add_cases", "round", "waiting", lambda x, o: {"case": x}),
    ("placements:act", "round", "seated", lambda x, o: {"action": "remove", "case": x}),
    ("placements:act", "round", "here", lambda x, o: {"action": "lock_all", "to": x}),
    (
        "placements:act",
        "round",
        "there",
        lambda x, o: {"action": "move", "case": o["seated"], "at": o["here"], "to": x},
    ),
    (
        "placements:submit",
        "round",
        "override",
        lambda x, o: {f"reason_{x}": "Other", "save": "", "version": 1},
    ),
]


@pytest.mark.slow
@pytest.mark.parametrize(("route", "subject", "kind", "form"), FORMS)
def test_in_a_pages_form_it_changes_and_shows_nothing(world, route, subject, kind, form):
    url = world.team.url(route, *([world.own[subject]] if subject else []))
    own = {**world.own, "fiscal_year": world.team.year}
    response, changed = world.tried(lambda: world.browser.post(url, form(world.theirs[kind], own)))
    assert (changed, "Rival" in response.text, response.status_code < 500) == (False, False, True)
    assert world.tried(lambda: world.browser.post(url, form(own[kind], own)))[1]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("route", "name", "kind"),
    [
        ("cases:list", "affiliate", "here"),
        ("cases:outcomes", "affiliate", "here"),
        ("affiliates:ask", "affiliate", "here"),
        ("placements:create", "case", "waiting"),
        ("reports:trail", "round", "round"),
        ("reports:trail", "user", "user"),
        ("reports:export_trail", "round", "round"),
        ("imports:export_cases", "affiliate", "here"),
    ],
)
def test_in_a_pages_filter_it_shows_nothing(world, route, name, kind):
    url = world.team.url(route, *["csv"] * ("export" in route))
    assert "Harbour" in world.browser.get(url, {name: world.own[kind]}).text
    response = world.browser.get(url, {name: world.theirs[kind]})
    assert ("Rival" in response.text, response.status_code < 500) == (False, True)


def test_a_search_finds_no_case_of_another_agency(world):
    assert world.api.get("cases/", number="Harbour-placed")["count"] == 1
    assert world.api.get("cases/", number="Rival-placed")["count"] == 0
    found = world.browser.get(world.team.url("cases:list"), {"q": "-placed"}).text
    assert ("Harbour-placed" in found, "Rival" in found) == (True, False)


def test_a_token_carries_one_agency_and_its_roles_there_alone(world):
    user, system = world.rival.supervisor.user, Actor.system(world.team.agency)
    add_member(actor=system, email=user.email, name="", roles=["auditor"])
    here, there = Api(Actor.member(user, "harbour")), Api(world.rival.supervisor)
    arrival = {"cases": [world.own["placed"]], "day": day(-9)}
    assert here.error("POST", "cases/record-arrival/", **arrival) == (403, "forbidden")
    assert there.error("POST", "cases/record-arrival/", **arrival) == (404, "not_found")
    assert here.error("GET", f"rounds/{world.theirs['round']}/") == (404, "not_found")
    assert [each["id"] for each in here.all("tokens/")] == [here.token.pk]
