"""The step that asks what words mean, and what an agency's answers do afterwards."""

import html
import json
import re
from pathlib import Path

import pytest

from annie.audit.selectors import entries
from annie.cases.models import Case, Member
from annie.files.layouts import ARRIVALS, Settings
from annie.imports.models import Import, RememberedWord
from annie.imports.selectors import reading_settings
from annie.imports.services import steps
from annie.imports.services.words import change_words
from annie.privacy.exporting.tables import tables
from annie.privacy.services.erasure import erase_case
from annie.tenancy.models import Agency
from annie.tenancy.scope import agency_scope
from tests.api.support import Api
from tests.factories import signed_in
from tests.imports.importing import commit, imported, previewed, settled, upload_of, verdicts

SHEETS = Path(__file__).parents[1] / "files" / "sheets"
FILE = """Case,Seq,Relationship,Sex,DOB,Language
A,1,PA,1,1980-01-01,Zarma
A,2,Married to Zawadi,2,1982-01-01,"zarma, French"
B,1,PA,1,1990-01-01,
"""
MEANINGS = {
    ("relationship", "Married to Zawadi"): "SPOUSE",
    ("sex", "1"): "M",
    ("sex", "2"): "F",
    ("language", "Zarma"): "as_written",
}


def explained(team):
    import_ = previewed(team, "arrivals", FILE)
    return settled(steps.explain_words(actor=team.officer, import_=import_, meanings=MEANINGS))


def open_import(team, import_, **query):
    return signed_in(team.officer).get(team.url("imports:detail", import_.pk), query, follow=True)


def answer(team, page, url, meanings):
    fields = re.findall(r'<select name="([^"]+)"', page.text)
    data = dict(zip(fields, meanings, strict=True))
    data["revision"] = Import.objects.latest("pk").revision
    return signed_in(team.officer).post(url, data, follow=True)


@pytest.mark.slow
def test_the_wizard_asks_once_about_each_word_and_remembers(team):
    import_ = previewed(team, "arrivals", FILE)
    page, url = open_import(team, import_), team.url("imports:words", import_.pk)
    assert "4 words need an answer" in page.text
    assert page.text.count("2 cells") == 2
    assert "Choose each meaning" in answer(team, page, url, ["SPOUSE", "WI", "", ""]).text
    page = answer(team, page, url, ["SPOUSE", "M", "", "as_written"])
    assert "1 word needs an answer" in page.text
    assert "Ready to import" in answer(team, page, url, ["SPOUSE", "F", "M", "as_written"]).text
    commit(team, settled(import_))
    assert settled(import_).state == "committed"
    wife = Member.objects.get(seq=2)
    assert (wife.relationship, wife.sex, wife.languages[0]["name"]) == ("WI", "F", "Zarma")
    assert "nothing to import" in open_import(team, previewed(team, "arrivals", FILE)).text


def test_a_file_of_known_words_never_sees_the_step(team):
    import_ = previewed(team, "arrivals", "Case,Seq,Sex,Relationship\nA,1,Mujer,Head of household")
    page = signed_in(team.officer).get(team.url("imports:words", import_.pk), follow=True).text
    assert "Ready to import" in page
    assert "the words" not in page


@pytest.mark.slow
def test_a_remembered_word_can_be_changed_or_forgotten(team):
    explained(team)
    url = team.url("imports:remembered_words")
    assert url in signed_in(team.officer).get(team.url("imports:list")).text
    answer(team, signed_in(team.officer).get(url), url, ["", "F", "M", "as_written"])
    expected = {"sex": {"1": "F", "2": "M"}, "language": {"zarma": "as_written"}}
    assert reading_settings().words == expected


def test_a_meaning_that_changes_after_the_preview_stops_the_import(team):
    import_ = explained(team)
    change_words(actor=team.officer, meanings={("sex", "1"): "F"})
    commit(team, import_)
    assert upload_of(settled(import_)).preview["overtaken"]
    assert not Case.objects.exists()


def test_words_are_one_agencys_own(team, rival):
    explained(team)
    with agency_scope(rival.agency):
        assert upload_of(previewed(rival, "arrivals", FILE)).preview["open_words"] == 4
        assert Api(rival.officer).all("import-words/") == []


def test_words_stay_off_the_trail_and_are_exported_and_erased(team):
    import_ = explained(team)
    change_words(actor=team.officer, meanings={("relationship", "married to zawadi"): "WI"})
    steps.check_again(actor=team.officer, import_=import_)
    commit(team, settled(import_))
    assert settled(import_).state == "committed"
    assert "zawadi" not in json.dumps(list(entries().values()), default=str).lower()
    assert "zawadi" in str(list(dict(tables())["transfers.rememberedword"]))
    erase_case(actor=team.supervisor, case=Case.objects.get(number="A"), confirmation="A")
    assert sorted(RememberedWord.objects.values_list("word", flat=True)) == ["1", "2"]


def test_a_program_explains_words_and_changes_them(team):
    api, path = Api(team.officer), f"imports/{previewed(team, 'arrivals', FILE).pk}/"
    found = api.get(path)
    assert found["state"] == "wrong"
    assert ("sex", "1", 2, None) in [
        (each["vocabulary"], each["word"], each["count"], each["meaning"])
        for each in found["preview"]["words"]
    ]
    offered = {each["key"]: each["meanings"] for each in api.all("import-vocabularies/")}
    assert set(offered["sex"]) == {"F", "M", "X", "not_known"}
    words = [{"vocabulary": v, "word": w, "meaning": m} for (v, w), m in MEANINGS.items()]
    for wrong in ({"meaning": "as_written"}, {"word": "3"}, {"vocabulary": "colour"}):
        for where in (f"{path}words/", "import-words/"):
            refused = api.send("POST", where, {"words": [words[0], words[1] | wrong]})
            assert 400 <= refused.status_code < 500
    assert not RememberedWord.objects.exists()
    assert api.post(f"{path}words/", words=words)["state"] == "ready"
    forgotten = [each | {"meaning": None} for each in words[1:]]
    assert api.send("POST", "import-words/", {"words": forgotten}).status_code == 204
    assert [each["word"] for each in api.all("import-words/")] == ["married to zawadi"]


def test_a_program_that_knows_no_words_step_still_imports_what_can_be_kept(team):
    import_ = imported(team, "arrivals", "Case,Seq,DOB,Language\nA,1,1980-01-01,Zarma\n")
    assert import_.counts["notes"] == 1


def test_an_export_imports_again_unchanged_in_an_agency_that_uses_unhcrs_codes(team):
    Agency.objects.filter(pk=team.agency.pk).update(country_scheme="unhcr")
    imported(team, "arrivals", "Case,Seq,Nationality\nA,1,MOR\nB,1,ARE\n")
    assert sorted(Member.objects.values_list("nationality", flat=True)) == ["EGY", "MAR"]
    export = signed_in(team.officer).get(team.url("imports:export_cases", "csv")).content
    assert verdicts(previewed(team, "arrivals", export)) == (0, 0, 2, 0)


@pytest.mark.slow
@pytest.mark.parametrize(
    "content",
    [
        b"Case,Seq,Remarks,Relationship\nA,1,Call first,Son\n",
        "Case,Seq,Condition,Language\nA,1,Anémie,Zarma\nTotal,,,\n".encode("cp1252"),
        (SHEETS / "unhcr-code-that-looks-iso.csv").read_bytes(),
        (SHEETS / "us-codes-palestine.csv").read_bytes(),
        (SHEETS / "sex-words.csv").read_bytes(),
    ],
    ids=["columns", "encoding", "unhcr", "us-codes", "sexes"],
)
def test_the_wizard_shows_every_warning_that_annie_check_gives(team, content):
    as_in_check = Settings(trust_export_headers=True, pass_unknown_words=True)
    reading = ARRIVALS.read(ARRIVALS.open(content), settings=as_in_check)
    assert reading.warnings
    import_ = previewed(team, "arrivals", content)
    if reading.words:
        page = open_import(team, import_).text
        assert all(f">{word.text}<" in page for word in reading.words)
        meanings = {(word.vocabulary, word.key): "not_known" for word in reading.words}
        steps.explain_words(actor=team.officer, import_=import_, meanings=meanings)
    page = html.unescape(open_import(team, import_, show="notes").text)
    others = [
        each for each in reading.warnings if each.value not in {w.text for w in reading.words}
    ]
    assert [each.message for each in others if each.message not in page] == []
