from datetime import date

import pytest
from django.apps import apps
from django.core.exceptions import PermissionDenied

from annie.affiliates.models import Affiliate, CapacityApproval
from annie.affiliates.services.affiliates import save_affiliate
from annie.common.errors import NotFound, ScopeError
from annie.tenancy.actor import Actor
from annie.tenancy.models import Agency, AgencyOwned, Membership
from annie.tenancy.scope import agency_scope
from tests.factories import make_member, make_team, signed_in

QUERIES = {
    "list": lambda rows: list(rows.all()),
    "exists": lambda rows: rows.exists(),
    "count": lambda rows: rows.count(),
    "update": lambda rows: rows.update(name="x"),
    "delete": lambda rows: rows.all().delete(),
    "create": lambda rows: rows.create(name="x"),
    "bulk_create": lambda rows: rows.bulk_create([Affiliate(name="x")]),
    "subquery": lambda rows: list(Agency.objects.filter(pk__in=rows.values("agency"))),
}


@pytest.mark.parametrize("query", QUERIES.values(), ids=QUERIES)
def test_every_kind_of_query_fails_outside_a_scope(db, query):
    make_team("harbour").affiliate("Northfield")
    with pytest.raises(ScopeError):
        query(Affiliate.objects)


def test_a_queryset_made_in_one_scope_follows_the_scope_it_runs_in(team, rival):
    team.affiliate("Ours")
    rival.affiliate("Theirs")
    names = Affiliate.objects.values_list("name", flat=True)
    with agency_scope(rival.agency):
        assert list(names.all()) == ["Theirs"]
    assert list(names.all()) == ["Ours"]


def test_a_row_cannot_be_saved_for_another_agency_or_point_to_one(team, rival):
    theirs = rival.affiliate("Theirs")
    with pytest.raises(ScopeError):
        Affiliate.objects.create(name="Planted", agency=rival.agency)
    with pytest.raises(ScopeError):
        theirs.save()
    with pytest.raises(ScopeError):
        CapacityApproval.objects.create(affiliate=theirs, fiscal_year=2020, amount=1)


def test_every_model_with_an_agency_is_scoped():
    with_agency = [m for m in apps.get_models() if any(f.name == "agency" for f in m._meta.fields)]
    assert len(with_agency) > 15
    for model in with_agency:
        assert issubclass(model, AgencyOwned), model
        for manager in (model._default_manager, model._base_manager):
            with pytest.raises(ScopeError):
                str(manager.all().query)


def test_a_service_treats_another_agencys_object_as_missing(team, rival):
    with pytest.raises(NotFound):
        save_affiliate(actor=team.officer, affiliate=rival.affiliate("Theirs"), name="Mine")


def test_a_role_lost_since_the_request_began_is_refused(team):
    Membership.objects.filter(user=team.officer.user).update(roles=["auditor"])
    with pytest.raises(PermissionDenied):
        team.affiliate("Northfield")


def test_a_role_in_one_agency_gives_nothing_in_another(team, rival):
    with agency_scope(rival.agency):
        Membership.objects.create(user=team.supervisor.user, roles=["administrator"])
    client = signed_in(team.supervisor)
    assert client.get(team.url("reports:trail")).status_code == 200
    assert client.get(rival.url("reports:trail")).status_code == 403
    with pytest.raises(PermissionDenied):
        save_affiliate(actor=Actor.member(team.supervisor.user, "rival"), name="Northfield")


def test_the_switcher_lists_a_users_own_agencies_only(team, rival):
    both = make_member(team.agency, "both", ["officer"])
    make_team("third")
    with agency_scope(rival.agency):
        Membership.objects.create(user=both.user, roles=["auditor"])
    for path in ("/", team.url("home")):
        page = signed_in(both).get(path).content.decode()
        assert rival.url("home") in page
        assert "Third" not in page


@pytest.mark.parametrize(
    ("starts", "day", "year"),
    [(10, date(2016, 9, 30), 2016), (10, date(2016, 10, 1), 2017), (1, date(2016, 12, 31), 2016)],
)
def test_a_fiscal_year_is_named_for_the_year_it_ends_in(starts, day, year):
    agency = Agency(fiscal_year_starts=starts)
    assert agency.fiscal_year(day) == year
    assert agency.fiscal_year_start(year) <= day < agency.fiscal_year_start(year + 1)
