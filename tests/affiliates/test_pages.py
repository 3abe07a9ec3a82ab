from annie.affiliates.models import Affiliate, CapacityApproval, Service
from annie.affiliates.selectors import approved_capacity, capacity_requests_waiting
from annie.affiliates.services.capacity import Figure, request_capacity
from annie.tenancy.scope import agency_scope
from tests.cases.families import placed
from tests.factories import signed_in

FORM = {
    "name": "Alder",
    "spellings": "Port Alder\r\nALD",
    "languages_scope": "listed",
    "languages": "kiswahili\r\nDari",
    "nationalities_scope": "any",
    "nationalities": "Syria",
    "medical_needs_scope": "listed",
    "large_families": "on",
}


def test_any_and_none_are_different_supports(team):
    signed_in(team.officer).post(team.url("affiliates:add"), FORM)
    office = Affiliate.objects.get()
    assert (office.languages, office.spellings) == (["Swahili", "Dari"], ["Port Alder", "ALD"])
    assert (office.nationalities, office.medical_needs) == (None, [])
    assert (office.single_parents, office.large_families) == (False, True)


def test_an_unclear_country_is_shown_beside_its_field_and_the_typing_is_kept(team):
    data = {**FORM, "nationalities_scope": "listed", "nationalities": "Congo"}
    response = signed_in(team.officer).post(team.url("affiliates:add"), data)
    assert list(response.context["form"].errors) == ["nationalities"]
    assert "Port Alder" in response.text


def test_an_affiliate_is_paused_from_its_page_where_its_name_stays_text(team):
    office = team.affiliate("<script>Alder")
    url = team.url("affiliates:status", office.pk)
    response = signed_in(team.officer).post(url, {"status": "paused"}, follow=True)
    assert Affiliate.objects.get().status == "paused"
    assert "&lt;script&gt;Alder is paused" in response.text
    assert "<script>Alder" not in response.text


def test_figures_for_many_affiliates_and_services_are_asked_for_and_approved_together(team):
    alder, birch = team.affiliate("Alder", 10), team.affiliate("Birch")
    officer = signed_in(team.officer)
    seats = {"name": "school seats", "rule": "members", "age_from": 5, "age_to": 17}
    listed = officer.post(team.url("affiliates:add_service"), seats, follow=True)
    assert "One for each member aged 5 to 17" in listed.text
    key = Service.objects.get().key
    figures = {f"figure-{alder.pk}-people": 8, f"figure-{birch.pk}-{key}": 0, "reference": "L-7"}

    refused = officer.post(team.url("affiliates:ask"), figures)
    assert list(refused.context["form"].errors) == ["reason"]
    page = officer.post(team.url("affiliates:ask"), {**figures, "reason": "Staff"}, follow=True)
    assert [(row.binding, row.amount) for row in page.context["pending"]] == [(10, 8), (None, 0)]

    decision = {"request": [each.pk for each in capacity_requests_waiting()], "decision": "approve"}
    history = signed_in(team.supervisor).post(team.url("affiliates:decide"), decision, follow=True)
    assert approved_capacity(team.year) == {(alder.pk, "people"): 8, (birch.pk, key): 0}
    assert "L-7" in history.text


def test_only_whoever_asked_withdraws_a_request_and_only_while_it_waits(team):
    alder, birch = team.affiliate("Alder", 10), team.affiliate("Birch")
    figures = [Figure(alder, team.year, 8), Figure(birch, team.year, 5)]
    asked = request_capacity(actor=team.supervisor, figures=figures)
    both, url = {"request": f"{asked[0].pk},{asked[1].pk}"}, team.url("affiliates:withdraw")
    supervisor = signed_in(team.supervisor)
    page = supervisor.get(team.url("affiliates:requests")).text
    assert "Withdraw all 2 of yours" in page
    assert "Nobody here can approve your requests" in page
    assert "Approve selected" not in page

    assert "Only whoever asked" in signed_in(team.officer).post(url, both, follow=True).text
    assert "You withdrew 2 requests" in supervisor.post(url, both, follow=True).text
    assert not capacity_requests_waiting()
    assert approved_capacity(team.year) == {(alder.pk, "people"): 10}
    assert "already withdrawn" in supervisor.post(url, both, follow=True).text
    timeline = supervisor.get(team.url("cases:affiliate", alder.pk)).text
    assert "withdrew their request for a capacity of 8 people" in timeline


def test_another_agencys_ids_and_junk_find_nothing(team, rival):
    with agency_scope(rival.agency):
        theirs = rival.affiliate("Theirs")
        [request] = request_capacity(actor=rival.officer, figures=[Figure(theirs, rival.year, 5)])
    client = signed_in(team.supervisor)
    for pk in (request.pk, "x", "9" * 30, "²"):
        decision = {"request": pk, "decision": "approve"}
        for route in ("affiliates:decide", "affiliates:withdraw"):
            assert client.post(team.url(route), decision).status_code == 404
    assert client.get(team.url("affiliates:ask"), {"affiliate": theirs.pk}).status_code == 404
    assert CapacityApproval.unscoped.get().state == "requested"


def test_a_supervisor_sees_that_a_cut_would_go_below_what_is_placed(team):
    alder = team.affiliate("Alder", 10)
    placed(team, alder, team.family("1", size=6))
    supervisor, url = signed_in(team.supervisor), team.url("affiliates:requests")
    request_capacity(actor=team.officer, figures=[Figure(alder, team.year, 6)])
    assert "if approved" not in supervisor.get(url).text
    request_capacity(actor=team.officer, figures=[Figure(alder, team.year, 4)])
    assert "2 over, if approved" in supervisor.get(url).text
