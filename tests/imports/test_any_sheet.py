import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from annie.imports.detection import kind_of_upload
from annie.imports.models import Import, Upload
from tests.factories import signed_in
from tests.support import ROOT

SHEETS = ROOT / "tests" / "files" / "sheets"


def drop(team, content, name="sheet.csv"):
    data = {"file": SimpleUploadedFile(name, content)}
    return signed_in(team.officer).post(team.url("imports:upload_any"), data, follow=True)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("sheet", "kind"),
    [
        ("offices-with-capacity.csv", "affiliates"),
        ("family-rows.csv", "arrivals"),
        ("own-headers.csv", "arrivals"),
        ("kobo-repeat-group.xlsx", "arrivals"),
        ("outcome-words.csv", "outcomes"),
    ],
)
def test_a_sheet_opens_as_its_own_kind(team, sheet, kind):
    page = drop(team, (SHEETS / sheet).read_bytes(), sheet)
    assert Import.objects.get().kind == kind
    assert "could not tell" not in page.text
    assert ("knows none of your affiliates" in page.text) == (kind != "affiliates")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_long_file_is_told_by_its_first_lines(team, encoding):
    rows = "".join(f"A{number},1,Yes\n" for number in range(30_000))
    content = f"Case Number,Seq,Employed\n{rows}".encode(encoding)
    assert kind_of_upload(content, "long.csv") == "outcomes"


def test_a_sheet_of_no_known_kind_says_so_and_can_be_read_as_another(team):
    page = drop(team, b"Foo,Bar\nx,y\nz,w\n")
    assert "could not tell what kind of sheet this is" in page.text
    first = Import.objects.get()
    url = team.url("imports:change_kind", first.pk)
    assert url in page.text
    assert "Choose a kind" in page.client.post(url, {"kind": "cake"}, follow=True).text
    page.client.post(url, {"kind": "capacities"})
    assert "has ended" in page.client.post(url, {"kind": "outcomes"}, follow=True).text
    states = Import.objects.order_by("pk").values_list("kind", "state")
    assert list(states) == [("affiliates", "discarded"), ("capacities", "columns")]
    assert Upload.objects.get().name == "sheet.csv"


@pytest.mark.parametrize(("content", "cause"), [(b"%PDF-1.7", "a PDF document"), (b"", "empty")])
def test_what_is_no_sheet_is_refused_and_not_stored(team, content, cause):
    assert cause in drop(team, content).text
    assert not Import.objects.exists()
