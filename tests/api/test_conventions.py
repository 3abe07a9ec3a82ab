"""What holds for every operation: errors, limits, paging and filters."""

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from annie.affiliates.models import Affiliate
from annie.api.framework.parsers import MOST_JSON_BYTES
from annie.api.resources import affiliates
from tests.api.support import Api
from tests.imports.importing import uploaded

JSON = "application/json"


def coded(response):
    assert response["Content-Type"] == JSON
    assert list(response.json()) == ["code", "message", "faults"]
    return response.status_code, response.json()["code"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("method", "path", "content", "kind", "expected"),
    [
        ("GET", "/api/", "", JSON, (404, "not_found")),
        ("POST", "/api/v2/cases/", "", JSON, (404, "not_found")),
        ("GET", f"/api/v1/cases/{10**30}/", "", JSON, (404, "not_found")),
        ("DELETE", "/api/v1/trail/", "", JSON, (405, "method_not_allowed")),
        ("POST", "/api/v1/schema/", "", JSON, (405, "method_not_allowed")),
        ("GET", "/api/v1/cases/?stauts=placed", "", JSON, (400, "invalid")),
        ("GET", "/api/v1/cases/?status=placed&status=closed", "", JSON, (400, "invalid")),
        ("GET", "/api/v1/cases/?number=%00", "", JSON, (400, "invalid")),
        ("POST", "/api/v1/affiliates/", "{", JSON, (400, "invalid")),
        ("POST", "/api/v1/affiliates/", "null", JSON, (400, "invalid")),
        ("POST", "/api/v1/affiliates/", b'{"name": "\xff"}', JSON, (400, "invalid")),
        ("POST", "/api/v1/affiliates/", '{"\\ud800": NaN}', JSON, (400, "invalid")),
        ("POST", "/api/v1/affiliates/", '{"\\ud800": "\\ud800"}', JSON, (400, "invalid")),
        ("POST", "/api/v1/affiliates/", "[" * 100_000, JSON, (400, "invalid")),
        ("POST", "/api/v1/affiliates/", " " * (MOST_JSON_BYTES + 1), JSON, (413, "too_large")),
        ("POST", "/api/v1/affiliates/", "name=A", "text/plain", (415, "unsupported_media_type")),
        ("POST", "/api/v1/imports/", "x", "multipart/form-data", (400, "invalid")),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_bad_request_gets_the_one_error_format(officer, method, path, content, kind, expected):
    response = officer.client.generic(method, path, content, kind, headers={"Accept": "text/html"})
    assert coded(response) == expected


def test_what_is_refused_outside_the_views_has_that_format_too(officer, settings):
    huge = officer.send("POST", "imports/", CONTENT_LENGTH=str(settings.MAX_REQUEST_BYTES + 1))
    assert coded(huge) == (413, "too_large")
    assert coded(officer.send("GET", "", headers={"Host": "not a host"})) == (400, "invalid")
    settings.REQUESTS_PER_MINUTE = 1
    client = Client(headers={"Authorization": f"Bearer {officer.secret}"})
    first, second = client.get("/api/v1/"), client.get("/api/v1/")
    assert (first.status_code, coded(second)) == (200, (429, "too_many_requests"))
    assert int(second["Retry-After"]) > 0


def test_a_crash_has_that_format_and_tells_nothing(officer, monkeypatch):
    monkeypatch.setattr(affiliates, "save_affiliate", lambda **_: int("Tuberculosis"))
    officer.client.raise_request_exception = False
    response = officer.send("POST", "affiliates/", {"name": "North"})
    assert coded(response) == (500, "server_error")
    assert "Tuberculosis" not in response.text


def test_a_fault_names_its_place_and_nothing_is_coerced(officer):
    def faults(**body):
        found = officer.send("POST", "cases/", body).json()["faults"]
        return {each["field"]: each["message"] for each in found}

    assert faults(number=412, members=[], tied_to=True, colour="red") == {
        "number": "Give text.",
        "tied_to": "Give a whole number.",
        "colour": "Annie does not know this name.",
    }
    members = [{"seq": 1}, {"seq": 2, "birth_date": "0026-01-01", "languages": [{}]}]
    assert list(faults(number="1", members=members)) == [
        "members.1.birth_date",
        "members.1.languages.0.name",
    ]


def test_a_refusal_names_the_field_as_the_body_does(team, officer):
    week = {"name": "Week", "cases": [team.family("1").pk], "rules": {"max_fill_percent": 200}}
    refusal = officer.send("POST", "rounds/", week).json()
    assert (refusal["code"], refusal["faults"][0]["field"]) == ("refused", "rules.max_fill_percent")


def test_no_answer_may_be_cached(officer):
    for path in ("cases/", "cases/1/", "exports/cases/"):
        assert "no-store" in officer.send("GET", path)["Cache-Control"]


@pytest.mark.parametrize(("order", "expected"), [("oldest", "ACDEF"), ("newest", "EDCA")])
def test_paging_keeps_its_filter_and_misses_nothing_while_rows_come_and_go(
    team, officer, order, expected
):
    for name in "ABCDE":
        team.affiliate(name, status="paused" if name == "B" else "active")
    page = officer.get("affiliates/", status="active", limit=2, order=order)
    assert page["count"] == 4
    seen = page["results"]
    Affiliate.objects.filter(pk=seen[0]["id"]).update(status="retired")
    team.affiliate("F")
    while page["next"]:
        page = officer.send("GET", page["next"]).json()
        seen += page["results"]
    assert "".join(each["name"] for each in seen) == expected


def test_the_trail_can_be_followed_from_a_number_and_is_never_counted(team, auditor):
    last = auditor.all("trail/", order="newest", limit=1)[0]
    team.affiliate("North")
    page = auditor.get("trail/", after_number=last["number"], since=last["at"])
    assert [each["text"] for each in page["results"]] == ["added the affiliate North"]
    assert "count" not in page


@pytest.mark.slow
def test_no_list_takes_more_queries_for_more_rows(team):
    api = Api(team.supervisor)
    paths = "affiliates capacity capacity-approvals cases imports jobs rounds tokens trail"

    api.get("cases/")  # the first look in each half hour is logged

    def queries_after_adding(names):
        for name in names:
            case = team.outline(1, {team.affiliate(name, 5): 0.5})
            round_ = team.round([case], optimised=False)
            api.post(f"rounds/{round_.pk}/optimise/")
            uploaded(team, "affiliates", "Affiliate\nA\n")
            Api(team.supervisor)
        counts = {}
        for path in paths.split():
            with CaptureQueriesContext(connection) as queries:
                assert api.all(f"{path}/")
            counts[path] = len(queries)
        return counts

    assert queries_after_adding("A") == queries_after_adding("BC")
