import json
from pathlib import Path

import pytest

from annie.cli import main
from annie.files.problem_folder import read_problem_folder
from annie.files.tables import BadFile
from tests.matching.samples import write_folder

SHEETS = Path(__file__).parent / "sheets"


@pytest.mark.parametrize("command", [["match"], ["backtest", "--periods", "1"]])
@pytest.mark.parametrize(
    ("folder", "warning"),
    [
        ("match-misnamed-compatibility", "FY17_Compatibility.csv: This table was not read."),
        ("match-remarks-column", 'column "Remarks": This column was taken for remarks'),
        ("match-case-number-header", ""),
    ],
)
def test_the_sample_folders_are_read_with_their_warnings(capsys, command, folder, warning):
    assert main([*command, str(SHEETS / folder), "--json"]) == 0
    output = capsys.readouterr()
    assert isinstance(json.loads(output.out), dict)
    assert warning in output.err
    assert output.err.count("warning:") == bool(warning)
    assert read_problem_folder(SHEETS / folder).cases[0].scores == {"North": 0.9, "South": 0.4}


def test_usual_headers_totals_and_remarks_change_nothing(tmp_path):
    plain = read_problem_folder(write_folder(tmp_path))
    folder = read_problem_folder(
        write_folder(
            tmp_path,
            cases="Case No.,Family Size,children,Notes\n007,3,1,call\n7,1,0,\nTotal,4,1,\n",
            affiliates="Office,Quota,children,Notes\nNorth,100,9,\nSouth,5,1,new\n",
            scores="Case #,North,South,Worker\n007,0.9,0.5,Kim\n7,0.4,,\n",
        )
    )
    assert (folder.cases, folder.affiliates) == (plain.cases, plain.affiliates)
    assert [each.column or each.value for each in folder.warnings] == [
        "Total",
        "Notes",
        "Notes",
        "Worker",
    ]


@pytest.mark.parametrize(
    "scores",
    [
        "case,North,Suoth\n007,1,1\n7,1,1\n",
        "case,North,Suoth\n007,1,high\n7,1,low\n",
        "case,North,South,Suoth\n007,1,,1\n7,1,1,ask\n",
        "case,North,South,Suoth\n007,1,1,NA\n7,1,1,\n",
    ],
)
def test_a_misspelt_affiliate_is_not_taken_for_remarks(tmp_path, scores):
    with pytest.raises(BadFile, match='"Suoth": This affiliate is unknown'):
        read_problem_folder(write_folder(tmp_path, scores=scores))


def test_only_tables_that_nobody_set_aside_are_pointed_out(tmp_path):
    write_folder(tmp_path)
    for name in ("other.csv", "scores.xlsx", "~$scores.xlsx", "README.md"):
        (tmp_path / name).write_bytes((tmp_path / "affiliates.csv").read_bytes())
    folder = read_problem_folder(tmp_path, "other.csv", compatibility=False)
    assert [warning.file for warning in folder.warnings] == ["scores.xlsx"]
