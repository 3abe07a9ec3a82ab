"""Names and contact details: importing, editing, finding and showing them. All are synthetic."""

from io import BytesIO
from pathlib import Path

import pytest
from xlsxwriter import Workbook

from annie.accounts.services.agencies import change_settings
from annie.cases import encrypted_search
from annie.cases.conversion import records_of
from annie.cases.models import Case, Member
from annie.cases.services.intake import save_cases
from annie.common.errors import Refused
from annie.imports.models import RememberedMapping
from annie.records.cases import CaseRecord, MemberRecord
from annie.tenancy.scope import agency_scope
from tests.api.support import Api
from tests.factories import signed_in
from tests.imports.importing import imported, previewed, upload_of, verdicts

SHEETS = Path(__file__).parents[1] / "files" / "sheets"
FILE = """Case Number,Seq,Relationship,First Name,Surname,Name,Mobile,E-mail,DOB
A-1,1,PA,Zoë Çağla,Al-Testøne,,+44 7700 900123,Zoe@example.org,1990-01-01
A-1,2,SO,Na,Al-Testøne,,n/a,,2015-01-01
A-2,1,PA,,,أمينة الاختبار,,,1980-01-01
A-3,1,PA,Zoe,O'Sample,,0207 946 0000,,1970-01-01
"""


def keep_names(team, on=True):
    change_settings(actor=team.administrator, keeps_names=on)
    team.agency.refresh_from_db()


@pytest.fixture
def named(team):
    keep_names(team)
    imported(team, "arrivals", FILE)
    return Case.objects.get(number="A-1")


def given_names(case):
    return list(Member.objects.filter(case=case).values_list("given_name", flat=True))


def search(team, text):
    return signed_in(team.officer).post(team.url("cases:list"), {"q": text}, follow=True)


def found(response):
    return sorted(row.case.number for row in response.context["rows"])


@pytest.mark.slow
def test_names_are_left_out_with_a_note_and_come_in_once_switched_on(team):
    notes = upload_of(previewed(team, "arrivals", FILE)).preview["notes"]
    [note] = [each for each in notes if "Names and contact details" in each["message"]]
    assert "Surname" in note["message"]
    assert "Settings" in note["remedy"]
    imported(team, "arrivals", FILE)
    case = Case.objects.get(number="A-1")
    assert given_names(case) == ["", ""]

    keep_names(team)
    assert verdicts(imported(team, "arrivals", FILE)) == (0, 3, 0, 0)
    assert given_names(case) == ["Zoë Çağla", "Na"]


@pytest.mark.slow
def test_with_names_off_nothing_shows_or_takes_one_and_none_is_lost(team, named):
    keep_names(team, False)
    client, api = signed_in(team.officer), Api(team.officer)
    pages = [
        client.get(team.url(*route)).text
        for route in (
            ("cases:list",),
            ("cases:detail", named.pk),
            ("cases:edit", named.pk),
            ("placements:create",),
            ("imports:upload", "arrivals"),
            ("imports:export_cases", "csv"),
        )
    ]
    case = api.get(f"cases/{named.pk}/")
    for text in (*pages, str(case)):
        for word in ("testøne", "7700", "given name", "given_name", ">name</th>"):
            assert word not in text.casefold()
    assert found(search(team, "zoe")) == []
    with pytest.raises(Refused, match="keeps no names"):
        save_cases(actor=team.officer, records=[CaseRecord("B", (MemberRecord(1, phone="1"),))])

    members = [{"seq": 1, "sex": "F"}, {"seq": 2, "sex": "M"}]
    api.patch(f"cases/{named.pk}/", revision=case["revision"], members=members)
    imported(team, "arrivals", FILE.replace("Zoë", "Other"))
    keep_names(team)
    assert given_names(named) == ["Zoë Çağla", "Na"]
    assert found(search(team, "cagla")) == ["A-1"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("ZOË", ["A-1", "A-3"]),
        ("testone, zoe", ["A-1"]),
        ("altestone CAGLA", ["A-1"]),
        ("osam zoe", ["A-3"]),
        ("اختبار امينه", ["A-2"]),
        ("07700 900123", ["A-1"]),
        ("zoe@EXAMPLE.org", ["A-1"]),
        ("A-2 A-3", ["A-2", "A-3"]),
        ("cagla osample", []),
        ("900", []),
        ("%", []),
    ],
)
def test_a_search_ignores_order_case_and_accents(team, named, text, numbers):
    response = search(team, text)
    assert found(response) == numbers
    assert response.context["unmatched"] == []


@pytest.mark.slow
def test_a_search_stays_out_of_addresses_and_still_narrows_an_export(team, named, monkeypatch):
    response = search(team, "testone")
    [(address, _)] = response.redirect_chain
    assert "testone" not in address
    assert "q=testone" not in response.text
    export = f"{team.url('imports:export_cases', 'csv')}?{address.partition('?')[2]}"
    client = signed_in(team.officer)
    text = client.get(export).text
    assert "Testøne" in text
    assert "Sample" not in text

    monkeypatch.setattr(encrypted_search, "_MAX_AGE_SECONDS", -1)
    assert "That search has expired" in client.get(address).text
    assert client.get(export).status_code == 302


def test_another_agency_finds_no_name(team, named, rival):
    with agency_scope(rival.agency):
        keep_names(rival)
        assert found(search(rival, "zoe")) == []
        assert Api(rival.officer).all("cases/", name="zoe") == []


@pytest.mark.slow
@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_an_export_with_names_imports_again_unchanged(team, named, format):
    content = signed_in(team.officer).get(team.url("imports:export_cases", format)).content
    assert verdicts(previewed(team, "arrivals", content)) == (0, 0, 3, 0)
    Member.objects.update(given_name="", phone="")
    imported(team, "arrivals", content)
    assert Member.objects.get(case=named, seq=1).phone == "+44 7700 900123"


def test_the_api_keeps_a_name_that_is_not_sent_and_clears_an_empty_one(team, named):
    api, path = Api(team.officer), f"cases/{named.pk}/"
    [listed] = api.all("cases/", name="testone zoe")
    assert listed["name"] == "Zoë Çağla Al-Testøne"
    members = [{"seq": 1, "phone": ""}, {"seq": 2, "given_name": "Nan"}]
    first, second = api.patch(path, revision=listed["revision"], members=members)["members"]
    assert (first["given_name"], first["phone"], second["given_name"]) == ("Zoë Çağla", "", "Nan")


def test_the_form_changes_and_clears_names_and_keeps_those_that_it_lacked(team, named):
    data = {"revision": named.revision, "urgency": "NOR", "pool": "Free"}
    data |= {"members-TOTAL_FORMS": 2, "members-INITIAL_FORMS": 2}
    for index in (0, 1):
        data |= {f"members-{index}-seq": index + 1, f"members-{index}-education": "Unknown"}
        for part in ("languages", "conditions"):
            data |= {f"members-{index}-{part}-{n}_FORMS": 0 for n in ("TOTAL", "INITIAL")}
    data |= {"members-0-given_name": "<b>Zed", "members-0-phone": ""}
    page = signed_in(team.officer).post(team.url("cases:edit", named.pk), data, follow=True)
    assert given_names(named) == ["<b>Zed", "Na"]
    assert "&lt;b&gt;Zed Al-Testøne" in page.text
    assert "7700 900123" not in page.text
    assert found(search(team, "cagla")) == []


def test_records_have_no_names_unless_they_are_asked_for(named):
    cases = Case.objects.filter(pk=named.pk)
    assert records_of(cases)[named.pk].members[1].given_name is None
    assert records_of(cases, names=True)[named.pk].members[1].given_name == "Na"


def test_a_first_row_that_is_taken_for_headers_is_not_remembered(team):
    keep_names(team)
    headers = {"B-1": "case", "one": "seq", "Testone": "family_name"}
    previewed(team, "arrivals", "B-1,one,Testone\nB-2,1,Testtwo\n", **headers)
    assert "Testone" not in str(list(RememberedMapping.objects.values()))


def test_the_name_on_a_family_s_row_is_the_principal_applicant_s(team):
    keep_names(team)
    team.affiliate("Columbus")
    imported(team, "arrivals", (SHEETS / "family-rows.csv").read_bytes())
    members = Member.objects.filter(case__number="HB-2001")
    assert list(members.values_list("family_name", flat=True)) == ["Testone", "", ""]


def test_a_corrected_name_stays_with_the_head_of_the_family(team):
    keep_names(team)
    for name in ("Ann Testone", "Anna Testone"):
        imported(team, "arrivals", f"Case Number,Name,Adults,Children\nF-1,{name},2,1\n")
    assert list(Member.objects.values_list("full_name", flat=True)) == ["Anna Testone", "", ""]


def test_twins_without_numbers_are_told_apart_by_name(team):
    keep_names(team)
    rows = ["F-1,Ann,2015-01-13\n", "F-1,Bea,2015-01-13\n"]
    imported(team, "arrivals", "Case Number,First Name,DOB\n" + "".join(rows))
    again = previewed(team, "arrivals", "Case Number,First Name,DOB\n" + "".join(rows[::-1]))
    assert verdicts(again) == (0, 0, 1, 0)


def test_the_head_s_name_on_every_row_is_not_given_to_the_children(team):
    keep_names(team)
    imported(team, "arrivals", "Case Number,Seq,Relationship,PA Name\nF,1,SO,Ann\nF,2,PA,Ann\n")
    assert list(Member.objects.values_list("full_name", flat=True)) == ["", "Ann"]


@pytest.mark.slow
def test_a_name_on_the_sheet_of_cases_is_not_given_to_the_children(team):
    keep_names(team)
    content = BytesIO()
    sheets = {
        "People": [("Case Number", "Seq", "Sex", "Name"), ("F", 1, "F", "Ann"), ("F", 2, "M")],
        "Cases": [("Case Number", "Urgency", "Name", "Phone"), ("F", "NOR", "Ann", "555 0100")],
    }
    with Workbook(content) as book:
        for title, rows in sheets.items():
            sheet = book.add_worksheet(title)
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
    imported(team, "arrivals", content.getvalue())
    assert list(Member.objects.values_list("full_name", "phone")) == [("Ann", "555 0100"), ("", "")]
