import pytest

from annie.vocabulary.languages import language_choices, language_name


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("KISWAHILI ", "Swahili"),
        ("Arabic (Sudanese Spoken)", "Arabic"),
        ("Arabic, Iraqi", "Arabic"),
        ("S'gaw Karen", "Sgaw Karen"),
        ("Karen, Pwo", "Pwo Karen"),
        ("Farsi (Eastern)", "Dari"),
        ("persian", "Farsi"),
        ("  tok   PISIN (coastal)", "Tok Pisin"),
        ("", ""),
    ],
)
def test_a_language_has_one_name(text, name):
    assert language_name(text) == name


def test_no_known_name_is_another_languages_synonym():
    assert [name for name in language_choices() if language_name(name) != name] == []
