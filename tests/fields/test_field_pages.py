"""The agency's own fields on pages, in filters, in the API, and under the privacy tools."""

from io import BytesIO
from zipfile import ZipFile

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from annie.cases.models import Case, Member
from annie.cases.services.intake import save_cases
from annie.fields.models import FieldDefinition
from annie.fields.selectors import own_fields
from annie.fields.services import add_field, change_field
from annie.privacy.exporting.agency import build_archive
from annie.privacy.exporting.case_export import case_sections
from annie.privacy.services.erasure import erase_case, erase_member
from annie.records.cases import CaseRecord, MemberRecord
from annie.records.own_fields import Choice
from tests.api.support import Api
from tests.factories import signed_in

FIELDS = [
    ("Contains", "member", "number", []),  # Its key is also the name of a Django look-up.
    ("Trade", "member", "choice", ["Tailor", "Null"]),
    ("Ramp", "case", "yes_no", []),
    ("Needs", "case", "choices", ["Cot", "Cot bed", "Bed"]),
    ("Remarks", "case", "text", []),
    ("Lift", "affiliate", "yes_no", []),
]
OF_A = {"ramp": True, "needs": ["bed", "cot"], "remarks": "École <b>Zebulon</b> (50%)"}


def add_case(team, number, own, *members):
    people = tuple(MemberRecord(seq, own_values=v) for seq, v in enumerate(members, start=1))
    return save_cases(actor=team.officer, records=[CaseRecord(number, people, own_values=own)])[0]


@pytest.fixture
def case(team):
    for label, holder, type_, choices in FIELDS:
        add_field(
            actor=team.officer, label=label, holder=holder, type=type_, choices=choices, listed=True
        )
    add_case(team, "B", {"ramp": False, "needs": ["cot_bed"]}, {"contains": 9.5, "trade": "null"})
    add_case(team, "C", {}, {})
    return add_case(team, "A", OF_A, {"contains": 2, "trade": "tailor"}, {"contains": 100})


@pytest.mark.slow
@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ({"own_ramp": "true"}, "A"),
        ({"own_ramp": "false"}, "B"),
        ({"own_ramp": "-"}, "C"),
        ({"own_needs": "cot"}, "A"),
        ({"own_needs": "cot_bed"}, "B"),
        ({"own_trade": "null"}, "B"),
        ({"own_trade": "-"}, "C"),
        ({"own_contains.from": "10"}, "A"),
        ({"own_contains.to": "9.5"}, "AB"),
        ({"own_contains.to": "0"}, ""),
        ({"own_contains.from": "3", "own_contains.to": "99"}, "B"),
        ({"own_remarks": "ZEBULON</b> (50%"}, "A"),
        ({"own_remarks": "."}, ""),
        ({"own_ramp": "true", "own_trade": "null"}, ""),
    ],
)
def test_pages_and_the_api_filter_alike(team, case, query, expected):
    page = signed_in(team.officer).post(team.url("cases:list"), query, follow=True)
    assert "".join(sorted(row.case.number for row in page.context["rows"])) == expected
    assert "zebulon" not in page.redirect_chain[0][0].lower()
    found = Api(team.officer).all("cases/", **query)
    assert "".join(sorted(each["number"] for each in found)) == expected


@pytest.mark.slow
@pytest.mark.parametrize("query", ["own_gone=1", "own_ramp=maybe", "own_remarks.find=stale"])
def test_a_filter_that_cannot_be_applied_exports_nothing(team, case, query):
    answer = signed_in(team.officer).get(f"{team.url('imports:export_cases', 'csv')}?{query}")
    assert "attachment" not in answer.get("Content-Disposition", "")
    assert Api(team.officer).error("GET", f"exports/cases/?{query}")[0] == 400


def test_the_list_shows_chosen_columns_in_a_constant_number_of_queries(team, case):
    client, url = signed_in(team.officer), team.url("cases:list")
    page = client.get(url)
    assert page.context["rows"][0].own_cells[:4] == ["2; 100", "Tailor", "Yes", "Cot; Bed"]
    assert "<b>Zebulon" not in page.text
    assert 'role="search" method="post"' in page.text
    with CaptureQueriesContext(connection) as few:
        client.get(url)
    count = len(few)
    for number in "DEFG":
        add_case(team, number, OF_A, {"contains": 1})
    with CaptureQueriesContext(connection) as more:
        client.get(url)
    assert len(more) == count


def test_a_form_clears_only_what_it_showed_and_keeps_a_retired_choice(team, case):
    trade = FieldDefinition.objects.get(key="trade")
    change_field(actor=team.officer, field=trade, choices=[Choice("null", "Null")])
    client, url = signed_in(team.officer), team.url("cases:edit", case.pk)
    assert client.get(url).text.count('value="tailor"') == 1
    form = {
        "urgency": "NOR",
        "revision": case.revision,
        "own_needs-shown": "1",
        "own_ramp": "False",
    }
    form |= {"members-TOTAL_FORMS": 1, "members-INITIAL_FORMS": 1, "members-0-seq": 1}
    form |= {"members-0-education": "Unknown", "members-0-own_trade": "tailor"}
    for rows in ("languages", "conditions"):
        form |= {f"members-0-{rows}-TOTAL_FORMS": 0, f"members-0-{rows}-INITIAL_FORMS": 0}
    assert client.post(url, form | {"members-0-own_contains": "0"}).status_code == 302
    case.refresh_from_db()
    assert case.own_values == {"ramp": False, "remarks": OF_A["remarks"]}
    assert case.members.get().own_values == {"contains": 0, "trade": "tailor"}


def test_fields_are_defined_renamed_ordered_and_retired_on_pages(team):
    client = signed_in(team.officer)
    for label in ("Trade", "Home"):
        new = {"label": label, "holder": "case", "type": "choice", "choices": "A\r\n\r\nB"}
        client.post(team.url("fields:add"), new)
    assert "already a field" in client.post(team.url("fields:add"), new).text
    row = FieldDefinition.objects.get(key="home")
    edit = {"label": "House", "revision": row.revision, "choices": "C", "retired-a": "on"}
    edit |= {"name-a": "Flat", "place-a": 1, "name-b": "B", "place-b": 1}
    assert client.post(team.url("fields:edit", row.pk), edit).status_code == 302
    assert "just changed" in client.post(team.url("fields:edit", row.pk), edit).text
    for action, labels in (("1", "House Trade"), ("retire", "Trade"), ("restore", "House Trade")):
        client.post(team.url("fields:act", row.pk), {"action": action})
        assert [field.label for field in own_fields()] == labels.split()
    choices = [(each.key, each.label, each.retired) for each in own_fields()[0].choices]
    assert choices == [("b", "B", False), ("a", "Flat", True), ("c", "C", False)]


def test_a_patch_keeps_the_values_that_it_omits(team, case):
    api, path = Api(team.officer), f"cases/{case.pk}/"
    answer = api.patch(path, revision=case.revision, members=[{"seq": 1}], pool="Other")
    assert answer["own_values"] == OF_A
    assert answer["members"][0]["own_values"] == {"contains": 2, "trade": "tailor"}
    answer = api.patch(
        path, revision=answer["revision"], own_values={"remarks": None, "ramp": False}
    )
    assert answer["own_values"] == {"ramp": False, "needs": ["bed", "cot"]}
    for wrong in (
        {"ramp": "yes"},
        {"nothing": 1},
        {"\ud800": 1},
        {"remarks": "\ud800"},
        {"needs": {"a": 1}},
    ):
        assert api.error("PATCH", path, revision=answer["revision"], own_values=wrong)[0] < 500
    assert api.get(path)["revision"] == answer["revision"]


def test_the_api_defines_fields_and_filters_affiliates(team, case):
    api = Api(team.officer)
    made = api.post("fields/", label="Homes", holder="affiliate", type="choices", choices=["Flat"])
    choices = [{"key": "flat", "label": "Apartment"}, {"label": "House"}]
    api.patch(f"fields/{made['id']}/", revision=made["revision"], choices=choices)
    north = api.post("affiliates/", name="North", own_values={"homes": ["house"], "lift": True})
    api.post("affiliates/", name="South")
    api.patch(f"affiliates/{north['id']}/", revision=north["revision"], name="Far North")
    assert [each["name"] for each in api.all("affiliates/", own_homes="house")] == ["Far North"]
    page = signed_in(team.auditor).get(team.url("cases:capacity"), {"own_lift": "true"})
    assert [row.affiliate.name for row in page.context["rows"]] == ["Far North"]
    assert [each["key"] for each in Api(team.auditor).all("fields/")] == ["lift", "homes"]


def test_the_case_s_page_shows_its_values_and_its_members(team, case):
    page = signed_in(team.officer).get(team.url("cases:detail", case.pk)).text
    assert all(text in page for text in ("Cot; Bed", "Tailor", "&lt;b&gt;Zebulon"))


@pytest.mark.slow
def test_exports_hold_retired_values_and_erasure_removes_them(committed, team, case):
    change_field(actor=team.officer, field=FieldDefinition.objects.get(key="trade"), retired=True)

    def archived():
        archive = ZipFile(BytesIO(build_archive(team.supervisor)))
        return b"".join(map(archive.read, archive.namelist()))

    assert all(text in str(case_sections(team.supervisor, case)) for text in ("Zebulon", "Tailor"))
    assert b"Zebulon" in archived()
    add_case(team, "D", {"remarks": "Cousins of case A", "ramp": True}, {})
    add_case(team, "E", {"remarks": "No stairs"}, {})
    erase_member(actor=team.supervisor, member=case.members.get(seq=1), confirmation="A")
    assert [each.own_values for each in case.members.all()] == [{}, {"contains": 100}]
    left = dict(Case.objects.values_list("number", "own_values"))
    assert [sorted(left[number]) for number in "ADE"] == [["needs", "ramp"], ["ramp"], ["remarks"]]
    erase_case(actor=team.supervisor, case=case, confirmation="A")
    assert Case.objects.get(pk=case.pk).own_values == {}
    assert not Member.objects.filter(case=case).exists()
    assert b"Zebulon" not in archived()
