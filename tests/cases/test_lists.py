import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from annie.affiliates.services.capacity import Figure, request_capacity
from annie.affiliates.services.counted_services import save_service
from annie.cases.filters import CaseFilter
from annie.cases.models import Case
from annie.cases.services.placing import Outline, add_outlines
from annie.cases.services.travel import set_travel_date
from annie.tenancy.scope import agency_scope
from tests.cases.families import adult, arrived, day, family, fresh, placed
from tests.factories import signed_in

LISTS = [
    "cases:list",
    "cases:outcomes",
    "cases:capacity",
    "affiliates:requests",
    "affiliates:services",
    "affiliates:ask",
]


@pytest.fixture
def officer(team):
    return signed_in(team.officer)


@pytest.mark.slow
def test_list_pages_keep_a_constant_query_count(team):
    client = signed_in(team.supervisor)

    def add_rows(name):
        office = team.affiliate(name, 20)
        service = save_service(actor=team.officer, name=f"{name} homes", rule="case")
        request_capacity(actor=team.officer, figures=[Figure(office, team.year, 3, service)])
        arrived(team, office, days_ago=100)
        placed(team, office)
        team.round([family(team, free=False, affiliate=name)], optimised=False)

    def queries(route):
        with CaptureQueriesContext(connection) as asked:
            assert client.get(team.url(route)).status_code == 200
        return len(asked)

    add_rows("Alder")
    for route in LISTS:
        queries(route)  # a first look is logged
    with_one = {route: queries(route) for route in LISTS}
    add_rows("Birch")
    add_rows("Cedar")
    assert {route: queries(route) for route in LISTS} == with_one


def test_search_filters_and_sorting(team):
    office = team.affiliate("Alder", 20)
    placed(team, office, family(team, size=3, number="00412", allocated_on=day(-9)))
    family(team, adult(nationality="SYR"), number="412", urgency="EXP")
    family(team, size=2, number="SY-7", free=False, affiliate="Alder", allocated_on=day(-2))
    expected = [
        ({}, ["SY-7", "412", "00412"]),
        ({"q": "412"}, ["412", "00412"]),
        ({"q": "412, sy-7 41"}, ["SY-7", "412"]),
        ({"q": "%"}, []),
        ({"status": "placed"}, ["00412"]),
        ({"affiliate": office.pk}, ["SY-7", "00412"]),
        ({"urgent": "yes"}, ["412"]),
        ({"tied": "yes"}, ["SY-7"]),
        ({"nationality": "SYR"}, ["412"]),
        ({"fiscal_year": team.year}, ["00412"]),
        ({"allocated_from": day(-2)}, ["SY-7"]),
        ({"sort": "-size"}, ["00412", "SY-7", "412"]),
        ({"sort": "allocated"}, ["00412", "SY-7", "412"]),
        ({"sort": "-allocated"}, ["SY-7", "00412", "412"]),
    ]
    assert [(query, list(map(str, CaseFilter(query).qs))) for query, _ in expected] == expected


def test_received_cases_are_told_apart_by_whether_a_round_holds_them(team):
    placed(team, team.affiliate("Alder", 20))
    waiting, seated = family(team), family(team)
    team.round([seated], optimised=False)
    assert list(CaseFilter({"status": "waiting"}).qs) == [waiting]
    assert list(CaseFilter({"status": "in_round"}).qs) == [seated]
    assert list(CaseFilter({"status": "received"}).qs) == [seated, waiting]


@pytest.mark.slow
@pytest.mark.parametrize("junk", ["\0", "9" * 30, "-1", "²²²²", "0001-01-01"])
def test_junk_in_any_parameter_is_no_server_error(team, officer, junk):
    arrived(team, team.affiliate("Alder", 5), days_ago=100)
    query = dict.fromkeys([*CaseFilter.base_filters, "page", "year", "service", "ahead"], junk)
    for route in LISTS:
        assert officer.get(team.url(route), query).status_code in (200, 404)
    assert officer.get(team.url("cases:act", "cancel"), {"case": junk}).status_code == 404
    outcome = {f"outcome-{junk}": "yes"}
    assert officer.post(team.url("cases:save_outcomes"), outcome).status_code == 404


def test_all_that_match_means_those_that_matched_when_the_user_was_shown_them(team, officer):
    outlines = [Outline(f"FL-{n}", 1, {}) for n in range(60)]
    add_outlines(actor=team.officer, outlines=[*outlines, Outline("Other", 1, {})])
    arrived(team, team.affiliate("Alder", 5), family(team, number="FL-here"))
    url = team.url("cases:act", "cancel")
    shown = officer.post(url, {"all": "1", "list": "q=FL"}).context
    assert (shown["title"], shown["passed_over"]) == ("Cancel 60 cases", 1)
    newcomer = family(team, number="FL-new")
    confirmed = {"case": ",".join(shown["ids"]), "list": "q=FL", "confirmed": "1", "note": "Ban"}
    assert officer.post(url, confirmed)["Location"] == team.url("cases:list") + "?q=FL"
    assert Case.objects.filter(status="cancelled").count() == 60
    assert fresh(newcomer).status == "received"


def test_pasted_numbers_that_find_no_case_are_named(team, officer):
    for number in ("SY-7", "412", "AB 1"):
        family(team, number=number)
    page = officer.get(team.url("cases:list"), {"q": "sy-7 41, 412 999 41"})
    assert page.context["unmatched"] == ["41", "999"]
    assert "2 of the numbers you gave are not in this list" in page.text
    assert [CaseFilter({"q": q}).unmatched_numbers() for q in ("AB 1", "999")] == [[], []]


def test_an_action_that_empties_its_list_leads_to_the_cases_it_changed(team, officer):
    cases = [family(team, number="A-1"), family(team, number="A-2")]
    data = {"all": "1", "list": "status=received", "confirmed": "1", "note": "Ban"}
    page = officer.post(team.url("cases:act", "cancel"), data, follow=True)
    assert {row.case for row in page.context["rows"]} == set(cases)


def test_a_travel_date_that_the_cases_share_is_offered_but_never_as_a_future_arrival(team, officer):
    office = team.affiliate("Alder", 20)
    flown, booked = placed(team, office), placed(team, office)
    set_travel_date(actor=team.officer, case_ids=[flown.pk], day=day(-1))
    set_travel_date(actor=team.officer, case_ids=[booked.pk], day=day(1))

    def offered(action, *cases):
        page = officer.get(team.url("cases:act", action), {"case": [case.pk for case in cases]})
        return page.context["form"]["day"].value()

    assert (offered("travel", booked), offered("travel", flown, booked)) == (day(1), None)
    assert (offered("arrive", flown), offered("arrive", booked)) == (day(-1), day(0))


def test_an_officer_is_told_when_only_a_supervisor_can_transfer(team, officer):
    team.affiliate("Birch", 0)
    url = team.url("cases:transfer", placed(team, team.affiliate("Alder", 20)).pk)
    assert "Only a supervisor can transfer this case" in officer.get(url).text
    assert "Only a supervisor" not in signed_in(team.supervisor).get(url).text


def test_a_filter_that_cannot_be_read_never_selects_everything(team, officer):
    case = family(team)
    data = {"all": "1", "list": "travel_from=soon", "confirmed": "1", "note": "Ban"}
    response = officer.post(team.url("cases:act", "cancel"), data, follow=True)
    assert "Correct the filters first" in response.text
    assert fresh(case).status == "received"


def test_another_agencys_case_is_neither_listed_nor_acted_on(team, rival, officer):
    with agency_scope(rival.agency):
        theirs = arrived(rival, rival.affiliate("Theirs", 5), family(rival, number="RIVAL-1"))
        member = theirs.members.get()
    assert "RIVAL-1" not in officer.get(team.url("cases:list"), {"q": "RIVAL"}).text
    data = {"case": theirs.pk, "confirmed": "1", f"outcome-{member.pk}": "yes"}
    for url in (
        team.url("cases:act", "close"),
        team.url("cases:start_round"),
        team.url("cases:save_outcomes"),
    ):
        assert officer.post(url, data).status_code == 404


def test_starting_a_round_hands_on_only_the_cases_that_wait(team, officer):
    waiting, taken = family(team), placed(team, team.affiliate("Alder", 5))
    url = team.url("cases:start_round")
    direct = officer.post(url, {"case": waiting.pk, "choose": "1"})
    assert (direct.status_code, direct["Location"]) == (307, team.url("placements:create"))
    mixed = officer.post(url, {"case": [waiting.pk, taken.pk], "choose": "1"})
    assert mixed.context["ids"] == [str(waiting.pk)]


def test_quick_entry_saves_only_the_answers_that_were_changed(team, officer):
    case = family(team, adult(), adult("WI"))
    arrived(team, team.affiliate("Alder", 5), case, days_ago=100)
    first, second = case.members.values_list("pk", flat=True)
    untouched = {f"{kind}-{pk}": "unknown" for kind in ("was", "outcome") for pk in (first, second)}
    officer.post(team.url("cases:save_outcomes"), {**untouched, f"outcome-{first}": "yes"})
    officer.post(team.url("cases:save_outcomes"), {**untouched, f"outcome-{second}": "no"})
    assert list(case.members.values_list("employed", flat=True)) == [True, False]
    assert "No outcome is due" in officer.get(team.url("cases:outcomes")).text
