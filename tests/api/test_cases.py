import pytest

from annie.cases.selectors import access_log
from tests.cases.families import arrived, day, family, placed
from tests.factories import signed_in

STALE, REFUSED = (409, "stale"), (422, "refused")
MOTHER = {
    "seq": 1,
    "relationship": "PA",
    "nationality": "COD",
    "birth_date": "1990-01-31",
    "languages": [{"name": "Kiswahili", "speak": "Good"}],
}


def test_a_case_is_added_read_and_sent_back_changed(team, officer):
    north = team.affiliate("North")
    case = officer.post("cases/", number="00412", tied_to=north.pk, members=[MOTHER])
    assert (case["number"], case["free"], case["tied_to"]) == ("00412", False, north.pk)
    assert case["members"][0]["languages"][0]["name"] == "Swahili"
    assert officer.error("POST", "cases/", number="00412", members=[MOTHER]) == REFUSED

    path, members = f"cases/{case['id']}/", [*case["members"], {"seq": 2, "relationship": "DA"}]
    grown = officer.patch(path, revision=case["revision"], members=members)
    assert (grown["size"], grown["tied_to"], grown["members"][0]) == (2, north.pk, members[0])
    hurried = officer.patch(path, revision=grown["revision"], urgency="EXP")
    assert (hurried["urgent"], hurried["members"]) == (True, grown["members"])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("method", "path", "body"),
    [
        ("PATCH", "", {"urgency": "EXP"}),
        ("PUT", "tie/", {"affiliate": None}),
        ("PUT", "scores/", {"scores": None}),
        ("POST", "outcomes/", {"outcomes": [{"seq": 1, "employed": True}]}),
        ("POST", "correct-arrival/", {"day": None, "note": "Not here"}),
    ],
)
def test_a_write_needs_the_revision_that_stands(team, officer, method, path, body):
    case = arrived(team, team.affiliate("North", 9))
    path, before = f"cases/{case.pk}/{path}", officer.get(f"cases/{case.pk}/")
    assert officer.error(method, path, **body) == (400, "invalid")
    assert officer.error(method, path, **body, revision=case.revision - 1) == STALE
    assert officer.get(f"cases/{case.pk}/") == before
    assert officer.send(method, path, {**body, "revision": case.revision}).status_code == 200


def test_a_case_goes_from_placed_to_closed(team, officer):
    case = placed(team, team.affiliate("North", 9))

    def after(step, **body):
        [now] = officer.post(f"cases/{step}/", cases=[case.pk, case.pk], **body)["results"]
        return now

    assert after("set-travel-date", day=day(3))["travel_on"] == str(day(3))
    assert after("cancel", note="No flight")["status"] == "cancelled"
    assert after("rebook")["status"] == "placed"
    here = after("record-arrival", day=day(-100))
    assert [each["id"] for each in officer.all("cases/", outcome_due=True)] == [case.pk]
    path, seen = f"cases/{case.pk}/outcomes/", here["revision"]
    stranger = [{"seq": 2, "employed": True}]
    assert officer.error("POST", path, revision=seen, outcomes=stranger) == REFUSED
    known = officer.post(path, revision=seen, outcomes=[{"seq": 1, "employed": False}])
    assert (known["status"], known["members"][0]["employed"]) == ("outcome_recorded", False)
    assert (after("close")["status"], after("reopen")["status"]) == ("closed", "outcome_recorded")


def test_only_a_supervisor_transfers_past_an_obstacle(team, officer, supervisor):
    case, full = placed(team, team.affiliate("North", 9)), team.affiliate("Full", 0)
    [fit] = [each for each in officer.all(f"cases/{case.pk}/fits/") if each["affiliate"] == full.pk]
    path = f"cases/{case.pk}/transfer/"
    body = {"to": full.pk, "revision": case.revision, "note": "Relatives"}
    assert officer.error("POST", path, **body) == REFUSED
    body["accepted"] = [each["message"] for each in fit["obstacles"]]
    assert officer.error("POST", path, **body) == (403, "forbidden")
    assert supervisor.post(path, **body)["affiliate"] == full.pk


def test_bonds_and_notes_are_made_and_ended(team, officer):
    case, other, north = family(team), family(team), team.affiliate("North").pk
    at = f"cases/{case.pk}/"
    kept = officer.post(f"{at}exclusions/", affiliate=north, cause="safety")
    assert kept["exclusions"] == [{"affiliate": north, "cause": "safety"}]
    assert officer.error("PUT", f"{at}tie/", affiliate=north, revision=kept["revision"]) == REFUSED
    assert officer.post(f"{at}exclusions/{north}/lift/", note="Moved away")["exclusions"] == []
    officer.post(f"{at}cross-references/", other=other.pk)
    assert officer.get(f"cases/{other.pk}/")["cross_references"] == [case.pk]
    assert officer.post(f"{at}cross-references/{other.pk}/remove/")["cross_references"] == []
    officer.post(f"{at}notes/", note="Rang the family")
    assert officer.all(f"{at}timeline/", order="newest")[0]["note"] == "Rang the family"


def test_filters_choose_cases_for_the_list_and_the_export(team, officer):
    north = team.affiliate("North", 9)
    placed(team, north, family(team, number="P"))
    family(team, number="U", urgency="EXP", allocated_on=day(-9))
    team.round([family(team, number="R")], optimised=False)

    def found(**query):
        return "".join(each["number"] for each in officer.all("cases/", **query))

    assert (found(), found(number="u"), found(affiliate=north.pk)) == ("PUR", "U", "P")
    assert (found(urgent=True), found(urgent=False)) == ("U", "PR")
    assert (found(waiting=True), found(status="received")) == ("U", "UR")
    assert (found(allocated_to=day(-9)), found(allocated_from=day(-8))) == ("U", "")
    exported = officer.send("GET", "exports/cases/?waiting=true").text.splitlines()
    assert [row.partition(",")[0].strip('"') for row in exported[1:]] == ["U"]


@pytest.mark.slow
@pytest.mark.parametrize("part", ["", "timeline/", "fits/"])
def test_a_look_through_a_token_is_logged_even_just_after_its_owners(team, officer, part):
    case = family(team)
    assert "members" not in officer.all("cases/")[0]
    signed_in(team.officer).get(team.url("cases:detail", case.pk))
    for _ in range(2):
        officer.get(f"cases/{case.pk}/{part}")
    assert [entry.token_id for entry in access_log(case)] == [officer.token.pk, None]
