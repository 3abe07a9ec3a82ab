import pytest

from annie.audit.models import Entry
from annie.audit.verification import verify
from annie.cases.services.transferring import transfer_case
from annie.common.errors import Refused, Stale
from annie.placements.objections.models import Objection
from annie.placements.objections.services import answer_objection, record_objection
from annie.privacy.exporting.case_export import case_sections
from annie.privacy.services.erasure import erase_case
from tests.api.support import Api
from tests.cases.families import family, placed
from tests.factories import signed_in
from tests.privacy.planting import found_in_tables
from tests.referrals.referring import staff_of

SAID, ANSWER = "Her sister Quillfeather is far away", "We will ask Zanzibarton"


@pytest.fixture
def case(team):
    return placed(team, team.affiliate("West", 9), family(team, number="F-101"))


def page(actor, team, name, *args):
    return signed_in(actor).get(team.url(name, *args)).text


@pytest.mark.slow
def test_an_objection_waits_on_today_and_once_upheld_leads_to_a_transfer(team, case):
    client = signed_in(team.officer)

    def shown():
        return page(team.officer, team, "home") + page(team.officer, team, "cases:detail", case.pk)

    assert "Objection to" not in shown()
    assert "objection waits" not in shown()
    for _ in range(2):
        client.post(team.url("placements:record_objection", case.pk), {"text": SAID})
    [objection] = Objection.objects.all()
    assert "1 objection waits for an answer" in shown()

    url = team.url("placements:answer_objection", objection.pk)
    assert "Choose yes or no." in client.post(url, {"text": ANSWER}).text
    client.post(url, {"text": ANSWER, "upheld": "yes"})
    assert "already been answered" in client.post(url, {"text": "No", "upheld": "no"}).text
    after = shown()
    assert "objection waits" not in after
    assert ANSWER in after
    assert "Transfer the case" in after
    transfer_case(actor=team.officer, case=case, to=team.affiliate("East", 9), note="Objected")
    assert "Transfer the case" not in shown()


def test_only_a_placed_case_can_object_and_only_in_words(team, case):
    with pytest.raises(Stale, match="no approved place"):
        record_objection(actor=team.officer, case=team.family("Waiting"), text=SAID)
    with pytest.raises(Refused, match="Write what the family said"):
        record_objection(actor=team.officer, case=case, text=" \n")
    assert not Objection.objects.exists()


def test_the_api_records_lists_and_answers(team, case):
    api = Api(team.officer)
    made = api.post(f"cases/{case.pk}/objections/", text=SAID)
    [waiting] = api.all("objections/")
    assert (waiting["id"], made["upheld"], "text" in waiting) == (made["id"], None, False)
    api.post(f"objections/{made['id']}/answer/", text=ANSWER, upheld=False)
    [listed] = api.get(f"cases/{case.pk}/objections/")["results"]
    assert (listed["text"], listed["upheld"], listed["answer"]) == (SAID, False, ANSWER)
    assert api.all("objections/") == []


@pytest.mark.slow
def test_the_words_are_kept_from_auditors_and_affiliates_and_are_exported_and_erased(team, case):
    objection = record_objection(actor=team.officer, case=case, text=SAID)
    answer_objection(actor=team.officer, objection=objection, upheld=False, text=ANSWER)
    trail = page(team.auditor, team, "reports:trail")
    assert "did not uphold" in trail
    at_affiliate = page(staff_of(team, objection.affiliate), team, "referrals:family", case.pk)
    assert "bjection" not in at_affiliate
    for text in trail, str(list(Entry.objects.values())):
        assert "Quillfeather" not in text
        assert "Zanzibarton" not in text

    [section] = (s for s in case_sections(team.supervisor, case) if s.title == "Objections")
    assert (section.rows[0]["Objection"], section.rows[0]["Answer"]) == (SAID, ANSWER)
    other = placed(team, objection.affiliate, family(team, number="G-202"))
    record_objection(actor=team.officer, case=other, text="Too near Quillfeather of F-101")
    erase_case(actor=team.supervisor, case=case, confirmation="F-101")
    assert not found_in_tables(["Quillfeather", "Zanzibarton"])
    assert "The text has been erased" in page(team.officer, team, "cases:detail", other.pk)
    assert verify(team.agency).whole
