import re
import subprocess
import sys

import pytest

from annie.files.layouts import OUTCOMES, OutcomeRecord, Settings
from annie.files.tables import BadFile
from annie.imports.kinds import KINDS

OWN_HEADERS = b"Family,seq no.,Has a job\n1,2,yes\n"


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
@pytest.mark.parametrize("layout", [kind.layout for kind in KINDS.values()], ids=list(KINDS))
def test_every_template_imports_cleanly(layout, kind):
    settings = Settings(services=["Homes"])
    reading = layout.read(layout.open(layout.template(kind, settings)), settings=settings)
    assert len(reading.records) >= 2
    assert (reading.errors, reading.warnings, reading.questions) == ((), (), ())


def test_unrecognised_headers_are_left_for_the_user_to_map():
    table = OUTCOMES.open(OWN_HEADERS)
    assert OUTCOMES.guess(table) == {"seq no.": "seq"}
    message = str(BadFile(OUTCOMES.read(table).obstacles()))
    assert re.search(r'(?s)no column "Case Number".*no column "Employed"', message)


def test_a_remembered_mapping_is_used_whatever_the_headers_case():
    table = OUTCOMES.open(OWN_HEADERS)
    mapping = OUTCOMES.guess(table, remembered={"FAMILY": "case", "has a job": "employed"})
    assert OUTCOMES.read(table, mapping).records == [OutcomeRecord("1", 2, True)]


def test_two_headers_cannot_feed_one_column():
    mapping = {"Family": "case", "seq no.": "seq", "Has a job": "seq"}
    assert "More than one" in OUTCOMES.read(OUTCOMES.open(OWN_HEADERS), mapping).errors[0].message


def test_a_header_without_rows_is_an_error():
    assert "no rows" in OUTCOMES.read(OUTCOMES.open(b"Case,Seq,Employed\n")).errors[0].message


def test_reading_files_needs_no_django():
    code = "import sys, annie.cli.check; sys.exit('django' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
