"""The agency's own fields in files: made in an import, read again, and exported."""

import pytest

from annie.affiliates.models import Affiliate
from annie.cases.models import Case, Member
from annie.fields.models import FieldDefinition
from annie.fields.selectors import own_fields
from annie.fields.services import add_field, change_field
from annie.files.layouts.field_proposals import proposed_choices, proposed_type
from annie.files.tables import write_csv, write_xlsx
from annie.imports.exports import affiliates_sheet, cases_sheet
from annie.imports.kinds import KINDS
from annie.imports.selectors import reading_settings
from annie.imports.services import steps
from annie.records.own_fields import Choice
from tests.imports.importing import (
    commit,
    imported,
    messages,
    previewed,
    settled,
    upload_of,
    verdicts,
)

PEOPLE = """Case,Seq,Métier,Rent,Step-free,Needs,Remarks
A,1,Tailleur,"1,200.5",,Cot; Ramp,=SUM(A1) is what the last office wrote down
A,2,soudeur,,oui,Lift,
B,1,Soudeur,0,non,,
B,2,Soudeur,,non,,
"""
NEW = {
    "Métier": "new_member_field",
    **dict.fromkeys(("Rent", "Step-free", "Needs", "Remarks"), "new_case_field"),
}
OF_A = {
    "rent": 1200.5,
    "step_free": True,
    "needs": ["cot", "lift", "ramp"],
    "remarks": "=SUM(A1) is what the last office wrote down",
}


def saved(team, import_):
    assert import_.state == "ready", upload_of(import_).preview["errors"]
    commit(team, import_)
    assert settled(import_).state == "committed"


def values(number):
    return Case.objects.get(number=number).own_values


@pytest.fixture
def people(team):
    saved(team, previewed(team, "arrivals", PEOPLE, **NEW))


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["Y", "no", "", "unknown"], "yes_no"),
        (["0", "1", "1"], "yes_no"),
        (["0", "1"] * 10 + ["2"], "number"),
        (["1,200", "3.5", "n/a", "Unknown"], "number"),
        (["00412", "00413"], "choice"),
        (["Tailor", "Welder", "tailor"], "choice"),
        (["Cook, head", "Welder"], "choice"),
        (["Cot, Ramp", "Cot", "Ramp"], "choices"),
        (["Cot; Ramp"], "choices"),
        ([f"Street {n}" for n in range(30)], "text"),
        (["", "-"], "text"),
    ],
)
def test_a_type_is_proposed_from_the_values(cells, expected):
    assert proposed_type(cells) == expected


def test_choices_take_their_commonest_spelling():
    assert proposed_choices(["b", "B", "B", "a", ""], "choice") == ["a", "B"]


def test_the_preview_shows_new_fields_and_only_the_commit_makes_them(team):
    import_ = previewed(team, "arrivals", PEOPLE, **NEW)
    shown = [(f["label"], f["type"], f["choices"]) for f in upload_of(import_).preview["fields"]]
    assert shown == [
        ("Métier", "choice", ["Soudeur", "Tailleur"]),
        ("Rent", "number", []),
        ("Step-free", "yes_no", []),
        ("Needs", "choices", ["Cot", "Lift", "Ramp"]),
        ("Remarks", "text", []),
    ]
    assert own_fields() == []
    saved(team, import_)
    assert values("A") == OF_A
    assert values("B") == {"rent": 0, "step_free": False}
    assert Member.objects.get(case__number="A", seq=2).own_values == {"metier": "soudeur"}


def test_a_proposal_can_be_overruled_and_a_taken_name_is_an_error(team):
    add_field(actor=team.officer, label="Rent", holder="member", type="text")
    import_ = previewed(team, "arrivals", "Case,Rent\nA,3\n", Rent="new_case_field")
    assert messages(import_, "errors") == ["There is already a field “Rent”."]
    said = {"Rent": {"label": "Band", "type": "choice"}}
    saved(
        team, settled(steps.describe_new_fields(actor=team.officer, import_=import_, fields=said))
    )
    assert values("A") == {"band": "choice_3"}


def test_a_field_added_after_the_preview_cannot_take_the_new_one_s_values(team):
    import_ = previewed(team, "arrivals", "Case,Rent\nA,3\n", Rent="new_case_field")
    add_field(actor=team.officer, label="Rent", holder="affiliate", type="text")
    saved(team, import_)
    assert values("A") == {"rent_2": 3}


def test_a_later_file_of_families_maps_by_itself_and_wipes_nothing(team, people):
    row = FieldDefinition.objects.get(key="metier")
    change_field(actor=team.officer, field=row, label="Job", choices=[Choice("tailleur", "Tailor")])
    imported(
        team, "arrivals", 'Case,Size,métier,RENT,Needs\nA,2,,900,\nC,3,Tailleur,,"Cot, Lift"\n'
    )
    assert values("A") == OF_A | {"rent": 900}
    assert values("C") == {"needs": ["cot", "lift"]}
    held = Member.objects.filter(case__number__in="AC").order_by("case", "seq")
    assert [each.own_values.get("metier") for each in held] == [
        *("tailleur", "soudeur", "tailleur", None, None)
    ]


def test_rows_that_disagree_on_a_case_s_value_are_an_error(team, people):
    import_ = previewed(team, "arrivals", "Case,Seq,Rent\nA,1,1\nA,2,2\n")
    assert "disagree" in messages(import_, "errors")[0]


def test_an_unknown_choice_is_asked_about_and_can_be_added(team, people):
    import_ = previewed(team, "arrivals", "Case,Needs\nC,Crib; Not known; Hoist; Junk\n")
    assert (import_.state, upload_of(import_).preview["open_words"]) == ("wrong", 4)
    said = {"Crib": "choice:cot", "Not known": "add", "Hoist": "add", "Junk": "not_known"}
    meanings = {("own_needs", word): meaning for word, meaning in said.items()}
    import_ = settled(steps.explain_words(actor=team.officer, import_=import_, meanings=meanings))
    assert upload_of(import_).preview["fields"][0]["choices"] == ["Not known", "Hoist"]
    assert len(FieldDefinition.objects.get(key="needs").choices) == 3
    saved(team, import_)
    imported(team, "arrivals", "Case,Needs\nD,Crib; Not known; Hoist; Junk\n")
    assert values("C") == values("D") == {"needs": ["cot", "hoist", "not_known"]}


@pytest.mark.slow
@pytest.mark.parametrize("write", [write_csv, write_xlsx])
def test_an_export_imports_again_unchanged_whatever_the_fields_are_called(team, people, write):
    content = 'Case,Education,Status,=Cmd\nE,"Trade, ""B""",1.234,N/A; -x\n'
    new = dict.fromkeys(("Education", "Status", "=Cmd"), "new_member_field")
    saved(team, previewed(team, "arrivals", content, **new))
    sheet = cases_sheet(Case.objects.order_by("pk"))
    assert {"Education (own field)", "Status (own field)", "Status"} <= set(sheet.header)
    exported = write(sheet.header, sheet.rows)
    assert verdicts(previewed(team, "arrivals", exported)) == (0, 0, 3, 0)
    before = list(Member.objects.values_list("own_values", flat=True).order_by("pk"))
    Member.objects.update(own_values={})
    Case.objects.update(own_values={})
    imported(team, "arrivals", exported)
    assert list(Member.objects.values_list("own_values", flat=True).order_by("pk")) == before
    assert values("A") == OF_A


def test_a_header_of_annie_s_is_hers_unless_the_agency_mapped_it(team):
    add_field(actor=team.officer, label="Gender", holder="member", type="text")
    saved(team, previewed(team, "arrivals", "Case,Gender,Pool\nA,F,Deep\n", Pool="new_case_field"))
    imported(team, "arrivals", "Case,Gender,Pool\nB,M,Deep\n")
    assert values("B") == {"pool": "deep"}
    assert list(Member.objects.values_list("sex", "own_values")) == [("F", {}), ("M", {})]


def test_a_column_that_was_once_left_out_is_read_when_it_has_a_field(team):
    imported(team, "arrivals", "Case,Rent\nA,3\n")
    add_field(actor=team.officer, label="Rent", holder="case", type="number")
    import_ = previewed(team, "arrivals", "Case,Rent\nA,3\n")
    [detail] = upload_of(import_).preview["changed"][0]["details"]
    assert "Rent" in detail
    assert "none → 3" in detail.replace("\u2068", "").replace("\u2069", "")


def test_affiliates_have_fields_in_files_too(team):
    content = "Affiliate,Lift,Homes\nNorth,Y,Flat; House\nSouth,N,\n"
    new = dict.fromkeys(("Lift", "Homes"), "new_affiliate_field")
    saved(team, previewed(team, "affiliates", content, **new))
    imported(team, "affiliates", "Affiliate,Lift,Homes\nNorth,N,\n")
    north = Affiliate.objects.get(name="North")
    assert north.own_values == {"lift": False, "homes": ["flat", "house"]}
    sheet = affiliates_sheet()
    assert verdicts(previewed(team, "affiliates", write_csv(*sheet[:2]))) == (0, 0, 2, 0)


def test_a_template_has_the_fields_in_use(team, people):
    change_field(actor=team.officer, field=FieldDefinition.objects.get(key="rent"), retired=True)
    template = KINDS["arrivals"].layout.template("csv", reading_settings())
    assert template.decode().splitlines()[0].endswith("Métier,Step-free,Needs,Remarks")
    assert previewed(team, "arrivals", template).state == "ready"
