import json
import random

import pytest

from annie.cli import main


def annie(*arguments):
    return main(list(map(str, arguments)))


@pytest.fixture
def arrivals(tmp_path):
    path = tmp_path / "arrivals.csv"
    path.write_text("Case,Age,Français,English\nFR,30,Oui,N\nEN,30,Non,Y\n", encoding="utf-8")
    return path


@pytest.fixture(scope="module")
def scorer(tmp_path_factory):
    """In its synthetic history French brings work, and English is a placebo."""
    folder, chance = tmp_path_factory.mktemp("french"), random.Random(0)
    rows = ["Case,Age,French,English,Affiliate,Employed"]
    for number in range(400):
        french = chance.random() < 0.5
        work = chance.random() < (0.8 if french else 0.2)
        cells = ["NY"[french], chance.choice("NY"), chance.choice(["Lyon", "Metz"]), "NY"[work]]
        rows.append(",".join([f"C{number}", "30", *cells]))
    (folder / "history.csv").write_text("\n".join(rows))
    options = ["--out", folder / "s.json", "--model", "hierarchical", "--host-language", "français"]
    assert annie("train", folder / "history.csv", *options) == 0
    return folder / "s.json"


def test_check_reads_the_host_languages_column(arrivals, capsys):
    assert annie("check", arrivals, "--host-language", "French", "--json") == 0
    cases = json.loads(capsys.readouterr().out)["cases"]
    assert [case["languages"] for case in cases] == [["French"], []]


def test_a_misspelt_host_language_is_refused(arrivals, capsys):
    assert annie("check", arrivals, "--host-language", "Frnech") != 0
    assert "Did you mean French?" in capsys.readouterr().err


@pytest.mark.slow
@pytest.mark.parametrize("flag", [[], ["--host-language", "French"]])
def test_a_scorer_is_applied_by_its_own_host_language(scorer, arrivals, capsys, flag):
    assert annie("score", arrivals, "--scorer", scorer, "--json", *flag) == 0
    result = json.loads(capsys.readouterr().out)
    assert result["scores"]["FR"]["Lyon"] > result["scores"]["EN"]["Lyon"] + 0.4
    assert any("French as the host language" in each for each in result["warnings"]) == (not flag)


def test_a_scorer_is_refused_under_another_host_language(scorer, arrivals, capsys):
    assert annie("score", arrivals, "--scorer", scorer, "--host-language", "German") != 0
    assert "French as the host language, and not German" in capsys.readouterr().err
