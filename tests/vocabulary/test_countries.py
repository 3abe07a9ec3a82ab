import pytest

from annie.vocabulary.countries import (
    country_candidates,
    country_choices,
    country_code,
    country_name,
)
from annie.vocabulary.fips import FIPS


@pytest.mark.parametrize(
    ("code", "fips", "iso"),
    [("CG", "COD", "COG"), ("bm", "MMR", "BMU"), ("BY", "BDI", "BLR"), ("IZ", "IRQ", None)],
)
def test_two_letters_mean_what_the_scheme_says(code, fips, iso):
    assert (country_code(code, "fips"), country_code(code, "iso")) == (fips, iso)


def test_without_a_scheme_only_codes_with_one_meaning_are_read():
    assert [country_code(code) for code in ("SY", "UP", "UA", "CG")] == ["SYR", "UKR", "UKR", None]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("cod", "COD"),
        ("Dem. Rep. Congo", "COD"),
        ("Congo, The Democratic Republic of the", "COD"),
        ("Congo (Brazzaville)", "COG"),
        (" BURMA ", "MMR"),
        ("cote d’ivoire", "CIV"),
        ("The Gambia", "GMB"),
        ("St. Lucia", "LCA"),
        ("Stateless", "XXA"),
        ("Atlantis", None),
        ("", None),
    ],
)
def test_names_are_read_in_their_usual_spellings(text, code):
    assert country_code(text) == code


def test_congo_alone_is_not_guessed():
    assert country_code("Congo") is None
    assert country_candidates("Congo") == ("COD", "COG")


def test_every_name_that_annie_shows_reads_back_as_its_country():
    assert [name for code, name in country_choices() if country_code(name) != code] == []


def test_every_fips_code_leads_to_a_named_country():
    assert [code for code in FIPS.values() if country_name(code) == code] == []
