"""Files and programs that an agency used with release 0.1 go on meaning the same."""

from importlib import import_module
from io import BytesIO

from django.apps import apps
from xlsxwriter import Workbook

from annie.cases.models import Case
from annie.fields.services import add_field
from annie.files.layouts import EXPORT_HEADER
from annie.imports.exports import cases_sheet
from annie.imports.models import RememberedMapping
from annie.imports.selectors import remembered_mapping
from tests.imports.importing import imported, messages, previewed, verdicts


def workbook(*cases):
    """Each case is a prefix and a number, which Excel shows as SY-000412."""
    with Workbook(file := BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Case Number", "Sex"])
        for row, (prefix, number) in enumerate(cases, start=1):
            sheet.write(row, 0, number, book.add_format({"num_format": f'"{prefix}-"000000'}))
            sheet.write(row, 1, "F")
    return file.getvalue()


def said(import_, words):
    return any(words in message for message in messages(import_, "notes"))


def test_a_formatted_number_finds_the_case_that_is_stored_without_its_format(team):
    imported(team, "arrivals", "Case Number,Sex\n412,F\n")
    content = workbook(("SY", 412), ("SY", 413))
    import_ = previewed(team, "arrivals", content)
    assert verdicts(import_) == (1, 0, 1, 0)
    assert said(import_, "took this for the stored case")
    imported(team, "arrivals", content)
    assert set(Case.objects.values_list("number", flat=True)) == {"412", "SY-000413"}


def test_a_case_that_is_stored_as_shown_comes_first_and_text_is_never_matched(team):
    imported(team, "arrivals", "Case Number,Sex\n412,M\n")
    imported(team, "arrivals", "Case Number,Sex\nSY-000412,F\n")
    import_ = previewed(team, "arrivals", workbook(("SY", 412)))
    assert verdicts(import_) == (0, 0, 1, 0)
    assert not said(import_, "stored case")


def test_a_number_that_is_shown_in_two_ways_is_pointed_out_and_not_matched(team):
    imported(team, "arrivals", "Case Number,Sex\n412,F\n")
    import_ = previewed(team, "arrivals", workbook(("SY", 412), ("IQ", 412)))
    assert verdicts(import_) == (2, 0, 0, 0)
    assert said(import_, "several ways")


def test_a_column_that_the_release_did_not_know_is_read_now(team):
    chosen = {"Folder": "case", "Gender_Code": ""}
    RememberedMapping.objects.create(kind="arrivals", mapping={**chosen, "Family Size": ""})
    import_module("annie.imports.migrations.0004_forget_unknown_headers").forget(apps, None)
    assert remembered_mapping("arrivals") == chosen
    imported(team, "arrivals", "Folder,Gender_Code,Family Size\nA1,F,4\n")
    assert Case.objects.get().size == 4


def test_leaving_out_is_remembered_only_of_a_column_that_annie_recognised(team):
    content = "Case,Sex,Bus,From where\nA1,F,7,Syria\n"
    previewed(team, "arrivals", content, **{"Sex": "", "From where": ""})
    assert remembered_mapping("arrivals") == {"Sex": "", "From where": ""}
    previewed(team, "arrivals", content)
    assert remembered_mapping("arrivals") == {"Sex": "", "From where": ""}


def test_the_exports_columns_keep_their_positions(team):
    add_field(actor=team.officer, label="Rent", holder="case", type="number")
    imported(team, "arrivals", "Case,Rent\nA,3\n")
    sheet, at = cases_sheet(Case.objects.all()), len(EXPORT_HEADER)
    assert sheet.header[at:] == ("Status", "Travel Date", "Rent")
    assert sheet.rows[0][at:] == [Case.objects.get().get_status_display(), None, 3]
