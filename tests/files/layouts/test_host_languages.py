import pytest

from annie.files.layouts import AFFILIATES, ARRIVALS, HISTORY, Settings
from annie.records.cases import CaseRecord, Language, MemberRecord
from annie.records.host_languages import in_words, names_in, parse_host_languages
from annie.records.rules import Rules, main_language
from annie.scoring.people import people_of
from annie.vocabulary.languages import language_choices

FRENCH = Settings(host_languages=("French",))
SWISS = ("French", "German", "Italian")


def read(text, settings=FRENCH):
    return ARRIVALS.read(ARRIVALS.open(text.encode()), settings=settings)


def members(text, settings=FRENCH):
    reading = read(text, settings)
    assert reading.ok
    assert [fault for fault in reading.warnings if fault.column] == []
    return [member for case in reading.records for member in case.members]


@pytest.mark.parametrize(
    "header",
    ["French", "Français", "FRANCAIS", "Niveau de français", "Speaks French?", "French (Y/N)"],
)
def test_a_host_languages_column_holds_yes_no_or_a_level(header):
    cells = ["Oui", "non", "N", "Un peu", "Courant", "A2", ""]
    text = f"Case,{header}\n" + "".join(f"C{at},{cell}\n" for at, cell in enumerate(cells))
    spoken = [[(each.name, each.speak) for each in member.languages] for member in members(text)]
    levels = ["", "None", "None", "Some", "Good", "Some"]
    assert spoken == [*([("French", level)] for level in levels), []]


def test_the_column_is_left_out_with_a_warning_where_french_is_no_host_language():
    reading = read("Case,French\nA,Y\n", Settings())
    assert reading.records[0].members[0].languages == ()
    assert [fault.column for fault in reading.warnings if fault.column] == ["French"]


def test_an_english_column_still_means_english():
    [member] = members("Case,English,French\nA,Y,N\n")
    assert (member.english, member.languages) == (True, (Language("French", speak="None"),))


def test_each_of_several_host_languages_has_its_column():
    text = "Case,Französisch,Deutschkenntnisse,Italiano\nA,Nein,Gut,Ja\n"
    [member] = members(text, Settings(host_languages=SWISS))
    assert [each.speak for each in member.languages] == ["None", "Good", ""]


@pytest.mark.parametrize("rows", ["A,1,Bof\n", "A,1,Oui\nA,1,Non\n"])
def test_an_unknown_level_or_rows_that_disagree_are_errors(rows):
    assert {fault.column for fault in read(f"Case,Seq,French\n{rows}").errors} == {"French"}


def test_a_host_language_does_not_displace_the_familys_own():
    [case] = read("Case,Language,French\nA,Arabic,Good\n").records
    assert main_language(case, Rules(host_languages=("French",))) == "Arabic"


@pytest.mark.parametrize("layout", [ARRIVALS, HISTORY, AFFILIATES])
def test_templates_follow_the_setting_and_read_cleanly(layout):
    content = layout.template("csv", FRENCH)
    described = " ".join(f"{each.title} {each.help}" for each in layout.columns(FRENCH))
    assert "French" in described
    assert "English" not in described + content.decode()
    assert layout.read(layout.open(content), settings=FRENCH).ok


@pytest.mark.parametrize(
    ("member", "feature", "count"),
    [
        (MemberRecord(1, english=True), None, None),
        (MemberRecord(1, languages=(Language("French", speak="None"),)), False, None),
        (MemberRecord(1, english=True, languages=(Language("Dari"),)), False, 2),
        (MemberRecord(1, languages=(Language("Dari"), Language("German"))), True, 2),
    ],
)
def test_the_scorers_feature_is_speaking_any_host_language(member, feature, count):
    [person] = people_of([CaseRecord("A", (member,))], Rules(host_languages=SWISS))
    assert (person.english, person.languages) == (feature, count)


def test_host_languages_come_back_from_their_wording():
    assert in_words(SWISS) == "French, German or Italian"
    assert parse_host_languages(["italiano", "Deutsch", "French", "Français"]) == SWISS
    for name in language_choices():
        hosts = parse_host_languages([name, *SWISS])
        assert parse_host_languages(names_in(in_words(hosts))) == hosts
