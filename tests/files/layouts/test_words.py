"""Words in cells: those that Annie knows, lists of them, and those that it asks about."""

from pathlib import Path

import pytest

from annie.files.layouts import AFFILIATES, ARRIVALS, OUTCOMES, Settings
from annie.files.layouts.vocabularies import VOCABULARIES
from annie.records import rules
from annie.vocabulary.languages import language_name, shares_language
from tests.files.readings import sound_records

SHEETS = Path(__file__).parents[1] / "sheets"
AS_IN_CHECK = {"trust_export_headers": True, "pass_unknown_words": True}


def sample(name, layout=ARRIVALS, **settings):
    table = layout.open(SHEETS / f"{name}.csv")
    return layout.read(table, settings=Settings(**AS_IN_CHECK, **settings))


def column(header, *cells, **settings):
    rows = (f'{at},1,1980-01-01,"{cell}"' for at, cell in enumerate(cells))
    table = ARRIVALS.open("\n".join([f"Case Number,Seq,DOB,{header}", *rows]).encode())
    return ARRIVALS.read(table, settings=Settings(**settings))


def each(reading, field):
    return [getattr(case.members[0], field) for case in sound_records(reading)]


def names(reading, field):
    return [[item.name for item in items] for items in each(reading, field)]


def asked(reading):
    return [(word.text, word.count) for word in reading.words if not word.answer]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("relationship-head-of-household", [True, False]),
        ("relationship-unknown-spouse-word", [False] * 3),
    ],
)
def test_usual_words_for_relatives_tell_who_is_a_single_parent(name, expected):
    reading = sample(name)
    assert list(map(rules.is_single_parent, sound_records(reading))) == expected
    assert not reading.warnings


def test_lists_in_a_cell_keep_every_item():
    assert names(sample("lists-in-a-cell"), "languages") == [
        ["Arabic", "English", "French"],
        ["Dari", "Pashto"],
        ["Swahili", "French"],
    ]
    both = ["Diabetes", "Uses wheelchair"]
    assert names(sample("lists-in-a-cell"), "conditions") == [both, both, []]


def test_a_comma_within_a_conditions_name_does_not_split_it():
    found = names(column("Condition", "Diabetes, type 2, asthma, severe", "N/A, TB"), "conditions")
    assert found == [["Diabetes, type 2", "Asthma, severe"], ["TB"]]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("Arabic, Iraqi", "Arabic"),
        ("Karen, Pwo, Burmese", "Pwo Karen|Burmese"),
        ("Farsi, Dari", "Farsi|Dari"),
        ("Farsi, Eastern", "Dari"),
        ("Chinese, Mandarin, English", "Mandarin|English"),
        ("Arabic (Sudanese, spoken) and Fur", "Arabic|Fur"),
        ("haitian creole spanish", "Haitian Creole|Spanish"),
        ("Tigrinya-Amharic", "Tigrinya|Amharic"),
        ("arabe et anglais", "Arabic|English"),
        ("Somali, tok pisin", "Somali|Tok Pisin"),
        ("Sudanese Arabic; N/A", "Arabic"),
        ("Arabic (native) English (basic)", "Arabic|English"),
        ("Arabic - Zarma", "Arabic - Zarma"),
        ("Arabic (sign language)", "Arabic (Sign Language)"),
        ("French Creole", "French Creole"),
        ("Creole (Mauritian)", "Creole (Mauritian)"),
    ],
)
def test_a_cell_of_languages_is_split_only_between_languages(cell, expected):
    assert names(column("Language", cell), "languages") == [expected.split("|")]


def test_languages_keep_their_identity():
    found = ", ".join(name for (name,) in names(sample("language-names"), "languages"))
    assert found == "Haitian Creole, Krio, Cantonese, Karenni, Hakha Chin, Kachin, Pashto"


@pytest.mark.parametrize(
    ("written", "stored"),
    [
        ("Chinese (Yue)", "Chinese"),
        ("Creole (Sierra Leonean Creole English)", "Creole"),
        ("Karen (Bwe)", "Karen"),
        ("Karenni - Kayah", "Karenni - Kayah"),
        ("Pakhtu", "Pakhtu"),
    ],
)
def test_a_language_still_meets_what_release_0_1_stored_for_it(written, stored):
    assert shares_language([language_name(written)], [stored])
    assert shares_language([stored], [language_name(written)])


@pytest.mark.parametrize("pair", [("Krio", "Haitian Creole"), ("Cantonese", "Mandarin")])
def test_two_languages_of_one_group_do_not_meet(pair):
    assert not shares_language(pair[:1], pair[1:])


def test_words_for_good_health_are_no_condition():
    assert names(sample("no-condition-words"), "conditions") == [[]] * 6
    assert names(column("Condition", "No left arm"), "conditions") == [["No left arm"]]


def test_words_for_no_urgency_are_normal():
    assert [case.urgency for case in sound_records(sample("urgency-words"))] == ["NOR"] * 5


def test_sexes_are_read_in_several_languages_and_ambiguous_ones_are_asked_about():
    reading = sample("sex-words")
    assert each(reading, "sex") == ["F", "", "M", "", "F"]
    assert [warning.value for warning in reading.warnings] == ["H", "1"]


def test_m_is_asked_about_where_it_may_be_mujer():
    assert asked(column("Sex", "H", "M")) == [("H", 1), ("M", 1)]
    words = {"sex": {"h": "M", "m": "F"}}
    assert each(column("Sex", "H", "M", words=words), "sex") == ["M", "F"]
    assert each(column("Sex", "F", "M", words=words), "sex") == ["F", "M"]


def test_outcomes_are_read_in_words():
    records = sound_records(sample("outcome-words", OUTCOMES))
    assert [record.employed for record in records] == [True, False]


@pytest.mark.parametrize(
    ("name", "settings", "expected"),
    [
        ("us-codes-palestine", {}, "PSE,,,IRQ,UKR"),
        ("us-codes-that-look-iso", {}, "SSD,YEM,COD,MMR,BDI"),
        ("us-codes-that-look-iso", {"country_scheme": "fips"}, "SSD,YEM,COD,MMR,BDI"),
        ("us-codes-beyond-fips", {}, "SSD,PSE,,IRQ,UKR,MMR"),
        ("unhcr-codes", {}, "SDN,MMR,ERI,BTN,TCD,PSE,XXA"),
        ("unhcr-code-that-looks-iso", {}, "ARE,SYR"),
        ("unhcr-code-that-looks-iso", {"country_scheme": "iso"}, "ARE,SYR"),
        ("unhcr-code-that-looks-iso", {"country_scheme": "unhcr"}, "EGY,SYR"),
        ("unhcr-code-that-looks-iso", {"answers": {"countries": "unhcr"}}, "EGY,SYR"),
    ],
)
def test_the_us_programmes_and_unhcrs_codes_are_read(name, settings, expected):
    assert each(sample(name, **settings), "nationality") == expected.split(",")


def test_codes_that_may_mislead_are_explained():
    tibet, roma = sample("us-codes-palestine").warnings
    assert ("Tibet" in tibet.remedy, "Roma" in roma.remedy) == (True, True)
    (warning,) = sample("unhcr-code-that-looks-iso").warnings
    assert "Egypt" in warning.message
    assert not sample("unhcr-code-that-looks-iso", country_scheme="iso").warnings


@pytest.mark.parametrize(
    ("setting", "cells"),
    [
        ("fips", ["IQ", "UA", "CG"]),
        ("iso", ["SUD", "MYA", "ARE"]),
        ("unhcr", ["SDN", "MMR", "MAR"]),
    ],
)
def test_no_codes_overrule_the_agencys_setting_without_asking(setting, cells):
    (question,) = column("Nationality", *cells, country_scheme=setting).questions
    assert "setting" in question.text


def test_countries_are_read_by_unhcrs_names_and_in_other_languages():
    reading = column("Nationality", "Rep. of Moldova", "Syrie", "Sudán del Sur", "العراق")
    assert each(reading, "nationality") == ["MDA", "SYR", "SSD", "IRQ"]
    assert asked(column("Nationality", "CAM", "Kongo", "SOM")) == [("CAM", 1), ("Kongo", 1)]


@pytest.mark.slow
@pytest.mark.parametrize(
    "header",
    [
        "Relationship",
        "Sex",
        "Urgency",
        "Speak",
        "Education",
        "Nationality",
        "Language",
        "Pool",
        "Employed",
        "English",
    ],
)
def test_an_unknown_word_has_one_warning_with_its_count(header):
    reading = column(header, "Blorp", "", "BLORP", "Blorp", **AS_IN_CHECK)
    assert asked(reading) == [("Blorp", 3)]
    (warning,) = [each for each in reading.warnings if "that Annie knows" in each.message]
    assert (warning.row, warning.column, "3 cells" in warning.message) == (2, header, True)

    answer = {reading.words[0].vocabulary: {"blorp": "not_known"}}
    answered = column(header, "Blorp", words=answer)
    assert sound_records(answered) == column(header, "").records
    assert not answered.warnings


def test_a_word_that_cannot_be_stored_is_an_error_until_it_is_answered():
    assert [error.row for error in column("Sex", "1", "F", "1").errors] == [2, 4]
    assert column("Sex", "1", words={"sex": {"1": "no longer a choice"}}).errors


def test_an_affiliates_any_is_not_an_unknown_country():
    table = AFFILIATES.open(b"Affiliate,Nationalities\nA,any\nB,Syria; Narnia\n")
    assert asked(AFFILIATES.read(table)) == [("Narnia", 1)]


@pytest.mark.parametrize("vocabulary", VOCABULARIES.values(), ids=VOCABULARIES)
def test_every_meaning_reads_back_as_itself(vocabulary):
    assert [value for value in vocabulary.meanings() if vocabulary.look_up(value) != value] == []
