from pathlib import Path

import pytest

from annie.files.layouts import Layout
from annie.imports.services import steps
from tests.imports.importing import messages, previewed, upload_of, uploaded, verdicts

SHEETS = Path(__file__).parents[1] / "files" / "sheets"
CASE = "Case Number,Seq\nA1,1\n"


def test_the_preview_lists_skipped_rows(team):
    import_ = previewed(team, "arrivals", (SHEETS / "subtotal-rows.csv").read_bytes())
    assert verdicts(import_) == (2, 0, 0, 0)
    notes = upload_of(import_).preview["notes"]
    assert [each["rows"] for each in notes if "skipped" in each["message"]] == [[4], [6], [7]]


@pytest.mark.slow
@pytest.mark.parametrize("padding", [0, steps.SMALL_BYTES], ids=["at once", "in a job"])
@pytest.mark.parametrize(("step", "upload"), [("open", uploaded), ("read", previewed)])
def test_an_upload_is_answered_when_the_reader_crashes(
    team, monkeypatch, caplog, padding, step, upload
):
    cell = "a private cell"

    def crash(*arguments, **options):
        raise OverflowError(cell)

    monkeypatch.setattr(Layout, step, crash)
    import_ = upload(team, "arrivals", CASE + "\n" * padding)
    assert import_.state == "unreadable"
    assert messages(import_, "errors") == [
        "Annie failed while reading this file, and imported nothing."
    ]
    assert "OverflowError" in caplog.text
    assert cell not in caplog.text
