import io

import pytest
import xlsxwriter
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from annie.cases.models import Case
from annie.files.tables import Limits
from annie.imports.models import Import, Upload
from tests.factories import signed_in
from tests.imports.importing import previewed, settled, upload_of, uploaded


@pytest.fixture
def post(team):
    client = signed_in(team.officer)

    def post_(name, import_, **data):
        data.setdefault("revision", Import.objects.get(pk=import_.pk).revision)
        return client.post(team.url(f"imports:{name}", import_.pk), data, follow=True).text

    return post_


def send(team, content, name="file.csv"):
    data = {"file": SimpleUploadedFile(name, content)}
    url = team.url("imports:upload", "arrivals")
    return signed_in(team.officer).post(url, data, follow=True).text


@pytest.mark.slow
def test_a_file_goes_from_upload_to_import_with_its_text_kept_as_text(team, post):
    page = send(team, b"Tag,Seq,DOB,Allocated\n<b>1,1,3/4/1984,1/2/2024\n", "<i>.csv")
    assert "Not recognised" in page
    assert "&lt;b&gt;1" in page
    assert "<i>" not in page
    import_ = Import.objects.get()
    page = post("columns", import_, column_1="seq", column_2="seq")
    assert "holds “Case Number”" in page
    assert page.count("Only one column can be “Seq”") == 2
    keys = ("case", "seq", "birth_date", "allocated_on")
    page = post("columns", import_, **{f"column_{at}": key for at, key in enumerate(keys)})
    assert page.count("How are the dates written?") == 1
    assert "Choose one." in post("answers", import_)
    assert "allocated on 1 Feb 2024" in post("answers", import_, dates="dmy")
    overruled = {"dates:birth_date": "dmy", "dates:allocated_on": "mdy"}
    assert "allocated on 2 Jan 2024" in post("answers", import_, **overruled)
    assert "has changed since" in post("commit", import_, revision=1)
    assert "Waiting to start" in post("commit", import_)
    settled(import_)
    assert Case.objects.get().number == "<b>1"


def test_an_unknown_affiliate_is_suggested_and_recorded_only_when_chosen(team, post):
    ash = team.affiliate("Ashington")
    import_ = previewed(team, "arrivals", "Case,Seq,Pool,Affiliate\nA1,1,Geo,Ashingtn\n")
    assert "Did you mean Ashington?" in post("recheck", import_)
    assert "Ready to import" in post("recheck", import_, name_0=ash.pk)
    ash.refresh_from_db()
    assert ash.spellings == ["Ashingtn"]


def test_another_agencys_affiliate_cannot_be_given_a_spelling(team, rival, post):
    team.affiliate("Ash")
    theirs = rival.affiliate("Elm")
    import_ = previewed(team, "arrivals", "Case,Seq,Pool,Affiliate\nA1,1,Geo,Oak\n")
    assert "Choose an affiliate from the list" in post("recheck", import_, name_0=theirs.pk)


def test_another_sheet_can_be_chosen(team, post):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as workbook:
        for name in ("January", "February"):
            sheet = workbook.add_worksheet(name)
            sheet.write_row(0, 0, ["Case", "Seq"])
            sheet.write_row(1, 0, [f"{name}-1", 1])
    assert "January-1" in send(team, file.getvalue())
    assert "February-1" in post("source", Import.objects.get(), sheet="February")
    assert "Choose one from the list" in post("source", Import.objects.get(), sheet="March")
    post("columns", Import.objects.get(), column_0="case", column_1="seq")
    assert Upload.objects.get().preview["new"][0]["label"] == "Case February-1"


def test_text_in_another_alphabet_is_read_once_that_is_chosen(team, post):
    assert "cannot read this file" in send(team, "Case,Seq\nДело,1\n".encode("cp1251"))
    assert "Дело" in post("source", Import.objects.get(), encoding="windows-1251")


def test_a_file_that_is_no_table_says_so_and_can_be_replaced(team, post):
    assert "This is a PDF document." in send(team, b"%PDF-1.7")
    assert "Upload and continue" in post("discard", Import.objects.get(), again="")
    assert not Upload.objects.exists()


def test_an_empty_or_oversized_file_is_turned_away_and_not_stored(team, monkeypatch):
    assert "This file is empty." in send(team, b"")
    monkeypatch.setattr("annie.imports.services.steps.Limits", lambda: Limits(file_bytes=5))
    assert "over the limit" in send(team, b"Case,Seq\n")
    assert not Import.objects.exists()


def test_one_fault_in_many_rows_is_one_line_and_junk_parameters_are_harmless(team):
    rows = "".join(f"A{n},1,maybe\n" for n in range(25))
    import_ = previewed(team, "arrivals", f"Case,Seq,DOB\n{rows}")
    assert len(upload_of(import_).preview["errors"]) == 1
    url = team.url("imports:detail", import_.pk)
    page = signed_in(team.officer).get(url, {"show": "digest", "page": "x"}).text
    assert "Errors (25)" in page
    assert "10, 11 and 15 more" in page


def test_an_unknown_kind_or_format_is_not_found(team):
    client = signed_in(team.officer)
    assert client.get(team.url("imports:upload", "junk")).status_code == 404
    assert client.get(team.url("imports:template", "arrivals", "pdf")).status_code == 404


def test_the_list_keeps_a_constant_query_count(team):
    client = signed_in(team.officer)

    def queries(more):
        for _ in range(more):
            uploaded(team, "arrivals", "Case,Seq\nA1,1\n")
        with CaptureQueriesContext(connection) as captured:
            client.get(team.url("imports:list"))
        return len(captured)

    assert queries(1) == queries(2)


def test_the_list_leads_back_to_ones_own_unfinished_import(team, post):
    def listed(actor):
        return signed_in(actor).get(team.url("imports:list")).text

    send(team, b"Case,Seq\nA1,1\n", "week.csv")
    assert "You have not finished importing week.csv" in listed(team.officer)
    assert "You have not finished" not in listed(team.supervisor)
    post("discard", Import.objects.get())
    assert "You have not finished" not in listed(team.officer)
