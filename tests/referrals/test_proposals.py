"""An affiliate's staff propose changes to its facts, and the agency decides."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from annie.accounts.models import Notification
from annie.affiliates.models import PEOPLE, Affiliate
from annie.affiliates.selectors import approved_capacity, capacity_requests_waiting
from annie.affiliates.services.affiliates import save_affiliate
from annie.affiliates.services.capacity import Figure, decide_capacity, request_capacity
from annie.affiliates.services.counted_services import save_service
from annie.affiliates.services.supports import add_support
from annie.common.errors import Refused, Stale
from annie.fields.services import add_field
from annie.privacy.services.erasure import erase_case
from annie.referrals.proposal_models import Proposal
from annie.referrals.proposals import waiting_proposals
from annie.referrals.services.proposals import decide_proposal, propose_capacity, propose_change
from tests.api.support import Api
from tests.cases.families import family, placed
from tests.factories import signed_in

ANY = {f"{name}_scope": "any" for name in ("languages", "nationalities", "medical_needs")}
UNCHANGED = {**ANY, "single_parents": "on", "large_families": "on", "reason": "New staff"}


def propose(staff, affiliate, **facts):
    return propose_change(actor=staff, affiliate=affiliate, facts=facts, reason="A colleague left")


def now(affiliate):
    return Affiliate.objects.get(pk=affiliate.pk)


def told(actor):
    return list(Notification.objects.filter(user=actor.user).values_list("text", flat=True))


def own_page(team, staff):
    return signed_in(staff).get(team.url("referrals:own_affiliates")).text


def test_supports_bind_only_once_approved_and_keep_the_agencys_other_edits(team, staff, alder):
    proposal = propose(staff, alder, languages=["arabic"], single_parents=True)
    assert (proposal.after, now(alder).languages) == ({"languages": ["Arabic"]}, None)
    assert "A proposal from Alder waits for a decision." in told(team.officer)
    save_affiliate(actor=team.officer, affiliate=alder, single_parents=False)
    decide_proposal(actor=team.officer, proposal=proposal, approve=True)
    assert (now(alder).languages, now(alder).single_parents) == (["Arabic"], False)
    assert told(staff) == ["The agency approved your proposal."]
    with pytest.raises(Stale):
        decide_proposal(actor=team.officer, proposal=proposal, approve=True)


def test_an_outdated_proposal_overwrites_only_what_the_approver_saw(team, staff, alder):
    proposal = propose(staff, alder, languages=["Arabic"])
    seen = save_affiliate(actor=team.officer, affiliate=alder, languages=["Dari"]).revision
    latest = save_affiliate(actor=team.officer, affiliate=alder, languages=["Somali"]).revision
    client, url = signed_in(team.officer), team.url("referrals:proposal", proposal.pk)
    for revision in ("", seen):
        page = client.post(url, {"decision": "approve", "revision": revision}).text
        assert "Approve and overwrite" in page
        assert now(alder).languages == ["Somali"]
    client.post(url, {"decision": "approve", "revision": latest})
    assert now(alder).languages == ["Arabic"]


def test_a_pause_ends_but_never_brings_back_a_retired_affiliate(team, staff, alder):
    for status in ("paused", "active", "paused"):
        proposal = propose(staff, alder, status=status)
        decide_proposal(actor=team.officer, proposal=proposal, approve=True)
        assert now(alder).status == status
    proposal = propose(staff, alder, status="active")
    revision = save_affiliate(actor=team.officer, affiliate=alder, status="retired").revision
    with pytest.raises(Stale, match="retired"):
        decide_proposal(actor=team.officer, proposal=proposal, approve=True, revision=revision)
    with pytest.raises(Refused, match="Say why"):
        decide_proposal(actor=team.officer, proposal=proposal, approve=False)
    decide_proposal(actor=team.officer, proposal=proposal, approve=False, note="The grant ended")
    assert "The grant ended" in own_page(team, staff)


@pytest.mark.slow
@pytest.mark.parametrize(
    "facts",
    [
        {},
        {"name": "Mine"},
        {"status": "retired"},
        {"status": ["paused"]},
        {"status": "paused", "languages": []},
        {"languages": 3},
        {"languages": [3]},
        {"languages": {"Dari": 1}},
        {"nationalities": ["Atlantis"]},
        {"large_families": None},
        {"large_families": True},
    ],
)
def test_bad_facts_are_refused(staff, alder, facts):
    with pytest.raises(Refused):
        propose(staff, alder, **facts)
    assert not Proposal.objects.exists()


def test_a_figure_is_a_capacity_request_and_the_agencys_own_stay_hidden(team, staff, alder):
    seats = save_service(actor=team.officer, name="school seats", rule="case")
    url = team.url("referrals:propose_capacity", alder.pk)
    signed_in(staff).post(url, {"figure-people": 4, f"figure-{seats.pk}": 2, "reason": "Rents"})
    people, for_seats = capacity_requests_waiting()
    assert approved_capacity(team.year)[alder.pk, PEOPLE] == 10
    decide_capacity(actor=team.supervisor, requests=[for_seats], approve=False, note="Too few")

    figure = Figure(alder, team.year, 7771, reference="Hush", reason="Hush")
    own = request_capacity(actor=team.officer, figures=[figure])
    assert list(capacity_requests_waiting()) == own != [people]
    assert "The agency replaced your proposal." in told(staff)
    with pytest.raises(Refused, match="already reviewing"):
        propose_capacity(actor=staff, figures=[Figure(alder, team.year, 5, reason="Rents")])
    assert "7,771" not in own_page(team, staff)
    decide_capacity(actor=team.supervisor, requests=own, approve=True, note="Hush")
    page = own_page(team, staff)
    assert ("7,771" in page, "Too few" in page, "Hush" in page) == (True, True, False)


def test_staff_see_and_propose_their_offers_and_no_other_field(team, staff, alder):
    officer = team.officer
    need = add_field(actor=officer, label="Wheelchair", holder="case", type="yes_no")
    secret = add_field(actor=officer, label="Hush rating", holder="affiliate", type="text")
    save_affiliate(actor=officer, affiliate=alder, own_values={secret.key: "Hush poor"})
    support = add_support(
        actor=officer, name="step-free access", field=need.as_field().name, values=["yes"]
    )
    offer = support.offered_in.as_field()
    client, url = signed_in(staff), team.url("referrals:propose_supports", alder.pk)
    assert client.post(url, {**UNCHANGED, offer.name: "True"}).status_code == 302
    api = Api(staff).client.get("/api/v1/own-affiliates/").text
    for text in (own_page(team, staff), client.get(url).text, api):
        assert "hush" not in text.lower()
        assert offer.label in text or offer.name in text
    with pytest.raises(Refused):
        propose(staff, alder, **{secret.as_field().name: "Good"})
    decide_proposal(actor=officer, proposal=waiting_proposals().get(), approve=True)
    assert now(alder).own_values == {secret.key: "Hush poor", offer.key: True}


def test_a_newer_proposal_replaces_one_that_waits_and_costs_no_query(team, staff, alder):
    client, counts = signed_in(staff), []
    for number in range(4):
        latest = propose(staff, alder, medical_needs=[f"Need {number}"])
        propose_capacity(actor=staff, figures=[Figure(alder, team.year, number, reason="Rents")])
        with CaptureQueriesContext(connection) as queries:
            client.get(team.url("referrals:own_affiliates"))
        counts.append(len(queries))
    assert (list(waiting_proposals()), counts[1]) == ([latest], counts[-1])


def test_erasure_empties_what_a_proposal_says_of_the_case(team, staff, alder):
    case, words = placed(team, alder, family(team, number="ZX-4471")), "Because of ZX-4471"
    proposal = propose_change(actor=staff, affiliate=alder, facts={"languages": []}, reason=words)
    decide_proposal(actor=team.officer, proposal=proposal, approve=False, note=words)
    figures = propose_capacity(actor=staff, figures=[Figure(alder, team.year, 3, reason=words)])
    decide_capacity(actor=team.supervisor, requests=figures, approve=False, note=words)
    assert own_page(team, staff).count(words) == 2
    erase_case(actor=team.supervisor, case=case, confirmation=case.number)
    assert words not in own_page(team, staff) + Proposal.objects.get().reason


def test_a_comment_reaches_an_affiliate_only_if_it_is_about_its_own_figures(
    team, staff, alder, birch
):
    its = propose_capacity(actor=staff, figures=[Figure(alder, team.year, 3, reason="Rents")])
    other = request_capacity(actor=team.officer, figures=[Figure(birch, team.year, 4)])
    both = [*its, *other]
    with pytest.raises(Refused, match="would read your comment"):
        decide_capacity(actor=team.supervisor, requests=both, approve=False, note="Birch is late")
    assert len(capacity_requests_waiting()) == 2
    decide_capacity(actor=team.supervisor, requests=both, approve=True)
