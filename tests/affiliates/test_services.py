import pytest
from django.core.exceptions import PermissionDenied

from annie.accounts.models import Notification
from annie.affiliates.models import Affiliate, CapacityApproval, Service
from annie.affiliates.selectors import approved_capacity, capacity_requests_waiting
from annie.affiliates.services.affiliates import save_affiliate
from annie.affiliates.services.capacity import Figure, decide_capacity, request_capacity
from annie.affiliates.services.counted_services import save_service
from annie.audit import descriptions
from annie.audit.selectors import entries_about
from annie.common.errors import NotFound, Refused, Stale


def told(actor, subject):
    return [
        line.text for line in reversed(descriptions.describe_entries(actor, entries_about(subject)))
    ]


def ask(team, affiliate, amount, actor=None, **more):
    figure = Figure(affiliate, more.pop("year", team.year), amount, **more)
    return request_capacity(actor=actor or team.officer, figures=[figure])


def test_supports_are_stored_as_cases_spell_them(team):
    office = team.affiliate(
        "  Port   Alder ",
        languages=["KISWAHILI", "Swahili", " "],
        nationalities=["Burma", "COD"],
        medical_needs=["hepatitis b"],
    )
    assert (office.name, office.languages) == ("Port Alder", ["Swahili"])
    assert (office.nationalities, office.medical_needs) == (["MMR", "COD"], ["Hepatitis B"])


@pytest.mark.parametrize(
    ("values", "field"),
    [
        ({"name": " "}, "name"),
        ({"name": "x" * 151}, "name"),
        ({"name": "ALDER city"}, "name"),
        ({"spellings": ["port alder"]}, "spellings"),
        ({"status": "asleep"}, "status"),
        ({"nationalities": ["Congo"]}, "nationalities"),
        ({"languages": "Arabic"}, "languages"),
    ],
)
def test_a_bad_affiliate_is_refused_at_its_field(team, values, field):
    team.affiliate("Port Alder", spellings=["Alder City"])
    with pytest.raises(Refused) as refusal:
        save_affiliate(actor=team.officer, **{"name": "Birchton", **values})
    assert refusal.value.field == field
    assert Affiliate.objects.count() == 1


def test_a_stale_edit_is_refused_and_an_idle_one_leaves_no_entry(team):
    office = team.affiliate("Alder", languages=["Dari", "Arabic"])
    save_affiliate(actor=team.officer, affiliate=office, languages=["Arabic", "Dari"])
    for status in ("paused", "active", "retired"):
        save_affiliate(actor=team.officer, affiliate=office, status=status)
    with pytest.raises(Stale):
        save_affiliate(actor=team.officer, affiliate=office, revision=1, name="Birch")
    assert told(team.auditor, office) == [
        "added the affiliate Alder",
        "paused Alder",
        "resumed Alder",
        "retired Alder",
    ]


@pytest.mark.parametrize(
    "values",
    [{"name": "People"}, {"name": "HOMES"}, {"name": ""}, {"rule": "guess"}, {"age_to": 4}],
)
def test_a_bad_service_is_refused(team, values):
    save_service(actor=team.officer, name="homes", rule=Service.Rule.CASE)
    with pytest.raises(Refused):
        save_service(
            actor=team.officer, **{"name": "seats", "rule": "members", "age_from": 5, **values}
        )


def test_only_the_last_approved_figure_binds(team):
    office = team.affiliate("Alder")
    key = (office.pk, "people")
    first = ask(team, office, 40)
    assert approved_capacity(team.year) == {}
    decide_capacity(actor=team.supervisor, requests=first, approve=True)
    decide_capacity(actor=team.supervisor, requests=ask(team, office, 90), approve=False, note="No")
    assert approved_capacity(team.year) == {key: 40}
    decide_capacity(actor=team.supervisor, requests=ask(team, office, 0), approve=True)
    assert approved_capacity(team.year) == {key: 0}
    assert approved_capacity(team.year + 1) == {}
    assert told(team.auditor, office)[-1] == (
        f"approved a capacity of 0 people at Alder for fiscal year {team.year}, in place of 40"
    )


def test_a_newer_request_replaces_one_that_waits(team):
    office = team.affiliate("Alder", 10)
    assert ask(team, office, 10) == []
    older, newer = ask(team, office, 20), ask(team, office, 30)
    assert list(capacity_requests_waiting()) == newer
    with pytest.raises(Stale, match="replaced"):
        decide_capacity(actor=team.supervisor, requests=older, approve=True)


def test_a_bulk_decision_that_includes_ones_own_request_decides_nothing(team):
    requests = [
        *ask(team, team.affiliate("Alder"), 5),
        *ask(team, team.affiliate("Birch"), 5, actor=team.supervisor),
    ]
    with pytest.raises(Refused, match="someone else must approve"):
        decide_capacity(actor=team.supervisor, requests=requests, approve=True)
    assert approved_capacity(team.year) == {}


def test_deciding_needs_a_supervisor_of_this_agency_and_rejecting_needs_a_reason(team, rival):
    requests = ask(team, team.affiliate("Alder"), 5)
    for actor, error in [
        (team.officer, PermissionDenied),
        (rival.supervisor, NotFound),
        (team.supervisor, Refused),
    ]:
        with pytest.raises(error):
            decide_capacity(actor=actor, requests=requests, approve=False)


@pytest.mark.parametrize(
    "figure", [{"amount": -1}, {"amount": 10**10}, {"year": 26}, {"reference": "r" * 101}]
)
def test_a_senseless_figure_is_refused(team, figure):
    with pytest.raises(Refused):
        ask(team, team.affiliate("Alder"), **{"amount": 5, **figure})
    assert not CapacityApproval.objects.exists()


def test_each_side_is_pointed_to_the_requests(team):
    team.affiliate("Alder", 5)
    page = team.url("affiliates:requests")
    assert set(Notification.objects.values_list("user", "path")) == {
        (team.supervisor.user.pk, page),
        (team.officer.user.pk, page),
    }
