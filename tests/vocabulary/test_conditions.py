import pytest

from annie.vocabulary.conditions import condition_name


@pytest.mark.parametrize("name", ["Hepatitis B", "HIV", "Latent TB", "Uses a wheelchair"])
def test_a_condition_has_one_spelling_whatever_its_letter_case(name):
    assert {condition_name(text) for text in (name.upper(), name.lower(), name.title())} == {name}
