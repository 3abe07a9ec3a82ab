"""What a column's values say about it. Dates and numbers say too little to name a column."""

import re
from collections.abc import Callable, Mapping, Sequence

from annie.files.layouts.affiliate_names import affiliate_key, names_by_key
from annie.files.layouts.headers.words import words_of
from annie.files.layouts.interface import Settings
from annie.files.tables import Table, is_missing
from annie.vocabulary import words
from annie.vocabulary.countries import country_candidates
from annie.vocabulary.languages import known_language
from annie.vocabulary.spelling import plain

ROWS_SAMPLED = 500
_MOST_VALUES = 40
_SHARE_NEEDED = 0.8
_ELSEWHERE = words_of("""
asylum COA host residence resident residing current present living location transit departure
destination resettlement processing RSC camp refuge embassy consulate post flying flight departing
travelling state city birth POB COB place passport issue document issuing visa previous former last
second secondary other additional 2 3 ethnicity ethnic tribe sponsor sponsors tie ties UST anchor
relative relatives contact emergency kin spouse partner mother father guardian caregiver caseworker
worker officer staff manager volunteer interpreter interviewer enumerator interview survey form
preferred marital civil not excluded missing needed needs asile accueil naissance départ asilo
acogida residencia nacimiento destino patrocinador parrain Geburtsland Geburtsort Aufenthaltsland
Erstaufnahmeland اللجوء الإقامة الميلاد الولادة الكفيل
""")


def _spellings(*lists: str) -> frozenset[str]:
    return frozenset(plain(word) for each in lists for word in each.split(","))


_SEXES = _spellings("F, M, Female, Male, Woman, Man", words.SEXES["F"], words.SEXES["M"])
_PRINCIPALS = _spellings("PA", words.PRINCIPALS)
_RELATIVES = _PRINCIPALS | _spellings(
    "Spouse, Mother, Father",
    words.SPOUSES,
    words.OTHER_RELATIVES,
    *words.RELATIONSHIPS,
    *words.RELATIONSHIPS.values(),
)
_USUAL_VALUES = _spellings(
    "Native, Tied, Arrived, Allocated", words.URGENT, *words.OUTCOMES.values()
)


def sample(table: Table, position: int) -> list[str]:
    """Return the first distinct values of a column."""
    cells = dict.fromkeys(row.cells[position] for row in table.rows[:ROWS_SAMPLED])
    return [cell[:200] for cell in cells if not is_missing(cell)][:_MOST_VALUES]


def is_of_another(header: str) -> bool:
    """Whether a header speaks of someone other than the family, or of another time or place."""
    return bool(words_of(header) & _ELSEWHERE)


def is_also_a_value(header: str) -> bool:
    """Whether a row of data could hold this word, and so be taken for the row of headers."""
    return plain(header) in _USUAL_VALUES or bool(known_language(header, exactly=True))


def kind_of(header: str, values: Sequence[str], settings: Settings) -> str | None:
    """Name what the values are, in the plural, if they are of one kind and may be the row's own."""
    if not values or header.startswith("_") or is_of_another(header):
        return None
    affiliates = names_by_key(settings.affiliates or {})
    tests = {
        "your affiliates": _mostly(values, lambda text: affiliate_key(text) in affiliates),
        # A column of only M or only F could be anything, such as "married".
        "sexes": _mostly(values, lambda text: plain(text) in _SEXES)
        and (len(values) > 1 or len(values[0]) > 1),
        # Relationships to someone outside the case never include its principal applicant.
        "relationships": _mostly(values, lambda text: plain(text) in _RELATIVES)
        and len(values) > 1
        and any(plain(text) in _PRINCIPALS for text in values),
        "countries": _mostly(values, _is_country),
        "languages": _mostly(values, _is_language),
        "email addresses": _mostly(values, lambda text: bool(re.fullmatch(r"\S+@\S+", text))),
    }
    return next((kind for kind, holds in tests.items() if holds), None)


def contradicts(key: str, values: Sequence[str]) -> bool:
    """Whether the values show that a header does not mean this column, whatever its words."""
    test = _EXPECTED.get(key)
    return bool(test and values and not any(map(test, values)))


def holds_languages(values: Sequence[str]) -> bool:
    return bool(values) and _mostly(values, _is_language)


def _mostly(values: Sequence[str], test: Callable[[str], bool]) -> bool:
    return sum(map(test, values)) >= _SHARE_NEEDED * len(values)


def _is_country(text: str) -> bool:
    # Two letters are as likely to be a state or a relationship.
    names = (text, re.split("[,;]", text)[0])
    return any(len(plain(name)) > 2 and country_candidates(name) for name in names)


def _is_language(text: str) -> bool:
    return bool(known_language(re.split("[,;/]", text)[0]))


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def _is_small_number(text: str) -> bool:
    return bool(re.fullmatch(r"\d{1,2}([.,]0+)?", text))


_EXPECTED: Mapping[str, Callable[[str], bool]] = {
    **dict.fromkeys(("birth_date", "allocated_on", "arrived_on", "assurance_due"), _has_digit),
    **dict.fromkeys(("seq", "size", "adults", "children"), _is_small_number),
    "contact_name": lambda text: "@" not in text and any(map(str.isalpha, text)),
    "languages": lambda text: not text.isdecimal(),
    "medical_needs": lambda text: not text.isdecimal(),
}
