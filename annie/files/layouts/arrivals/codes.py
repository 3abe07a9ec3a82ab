"""The agency export's codes, and the other ways in which people write them."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from annie.files.layouts import cell_values
from annie.files.layouts.cell_values import at_most
from annie.files.layouts.cells import Cells
from annie.files.layouts.word_lists import condition_items, language_items
from annie.files.layouts.words import Vocabulary, look_up_in, word_parser
from annie.files.tables.faults import BadValue
from annie.records.cases import PRINCIPAL, PROFICIENCIES
from annie.records.field_types import OneOf
from annie.records.member_fields import EDUCATION, MEMBER_FIELDS, RELATIONSHIP, SEX
from annie.records.outcomes import ANSWERS, Outcome
from annie.vocabulary import words
from annie.vocabulary.conditions import condition_name, means_no_condition
from annie.vocabulary.languages import known_language, language_choices, language_name
from annie.vocabulary.spelling import plain

SPOUSE = "SPOUSE"  # It becomes HU or WI once the person's sex is known.
NORMAL = "NOR"
TREATMENT_URGENCIES = ("", "Ongoing", "Urgent", "Immediate")  # The lowest comes first.
FREE_POOLS = {"Free": "Free Case", "No U.S. Ties": "No U.S. Tie, No Tie, No Ties"}
TIED_POOLS = {
    "Tied": "Tie, Ties, Tied Case",
    "Geo": "Geographic",
    "Predestined": "",
    "SIV U.S. Ties": "SIV U.S. Tie",
    "U.S. Tie": "U.S. Ties, UST",
}
LONGEST_CODE = 30
LONGEST_CONDITION = 200

_NOT_KNOWN = {"": words.NOT_KNOWN}
_NONE = f"{words.NO}, {words.NOTHING}, 0"
_MORE_SPELLINGS = {SEX.name: words.SEXES, EDUCATION.name: words.EDUCATION_LEVELS}
_relationship = look_up_in(
    _NOT_KNOWN, words.RELATIONSHIPS, {PRINCIPAL: words.PRINCIPALS, SPOUSE: words.SPOUSES, "SP": ""}
)
_other_relative = look_up_in({"OTHER": words.OTHER_RELATIVES})
_normal = look_up_in(_NOT_KNOWN, {NORMAL: f"{words.NOT_URGENT}, {_NONE}"})
_urgent = look_up_in({"URG": f"{words.URGENT}, {words.YES}, X"})
_no_language = look_up_in({"": f"{words.NOT_KNOWN}, {_NONE}"})
_outcome = look_up_in(words.OUTCOMES)
_neither = look_up_in(words.NEITHER_YES_NOR_NO)


def _code(text: str) -> str:
    return at_most(LONGEST_CODE, text).upper()


def _yes_or_no(text: str) -> str | None:
    try:
        return {True: "yes", False: "no", None: ""}[cell_values.yes_or_no(text)]
    except BadValue:
        return None


def choice_vocabulary(field: OneOf) -> Vocabulary:
    """Return the words of any field that holds one of a fixed set of values."""
    meanings = {value: field.display(value) for value in field.choices if value != field.unknown}
    more = _MORE_SPELLINGS.get(field.name, {})
    return Vocabulary(
        key=field.name,
        title=field.label,
        described_as=field.described_as,
        meanings=lambda: meanings,
        look_up=look_up_in(_NOT_KNOWN, more, field.choices),
    )


CHOICES = {each.name: choice_vocabulary(each) for each in MEMBER_FIELDS if isinstance(each, OneOf)}
RELATIONSHIPS = Vocabulary(
    key="relationship",
    title="Relationship to the principal applicant",
    described_as="a relationship",
    meanings=lambda: {
        PRINCIPAL: RELATIONSHIP.display(PRINCIPAL),
        SPOUSE: "Spouse or partner",
        **{code: RELATIONSHIP.display(code) for code in ("HU", "WI", "SO", "DA", "SN", "SD")},
        "CHILD": "Child",
        "OTHER": RELATIONSHIP.display("OTHER"),
    },
    look_up=lambda text: _code(text) if _other_relative(text) else _relationship(text),
    keep=_code,
    keep_label="Keep as written; an adult may be the spouse",
    kept="It was kept as written, and an adult so described may be the spouse.",
)
URGENCIES = Vocabulary(
    key="urgency",
    title="Urgency",
    described_as="an urgency",
    meanings=lambda: {NORMAL: "Normal", "URG": "Urgent"},
    look_up=lambda text: _code(text) if _urgent(text) else _normal(text),
    not_known_label="Not known, so not expedited",
    keep=_code,
    keep_label="Urgent, kept as written",
    kept="It was kept as written, so the case is expedited.",
)
POOLS = Vocabulary(
    key="pool",
    title="Pool",
    described_as="a pool",
    meanings=lambda: {pool: pool for pool in FREE_POOLS | TIED_POOLS},
    look_up=look_up_in(FREE_POOLS, TIED_POOLS),
    not_known_label="Not known, so read as an empty cell",
    needs_answer=True,
)
PROFICIENCY = Vocabulary(
    key="proficiency",
    title="Proficiency",
    described_as="a proficiency",
    meanings=lambda: {level: level for level in PROFICIENCIES},
    look_up=look_up_in(_NOT_KNOWN, words.PROFICIENCIES),
)
LANGUAGES = Vocabulary(
    key="language",
    title="Language",
    described_as="a language",
    meanings=lambda: {name: name for name in language_choices()},
    look_up=lambda text: known_language(text) or _no_language(text),
    keep=language_name,
)
YES_OR_NO = Vocabulary(
    key="yes_or_no",
    title="Yes or no",
    described_as="a word for yes or no",
    meanings=lambda: {"yes": "Yes", "no": "No"},
    look_up=_yes_or_no,
)
OUTCOMES = Vocabulary(
    key="outcome",
    title="Outcome",
    described_as="an outcome",
    meanings=lambda: Outcome().answers,
    look_up=lambda text: _outcome(text) or _neither(text) or _yes_or_no(text),
)
# "Unemployed" says nothing of who still lives there, so an agency's own kinds have their own words.
OWN_OUTCOMES = Vocabulary(
    key="own_outcome",
    title="Answer to an outcome",
    described_as="an answer",
    meanings=lambda: ANSWERS,
    look_up=lambda text: _neither(text) or _yes_or_no(text),
)


def choice_parser(cells: Cells, field: OneOf) -> Callable[[str], str]:
    vocabulary = CHOICES[field.name]
    written = set(map(plain, cells.distinct(SEX.name))) if field is SEX else set()
    # Beside H for "hombre" and with no F, M may well be "mujer".
    if written & {"h", "v", "hombre", "varon", "homem"} and "f" not in written:
        usual = vocabulary.look_up
        vocabulary = replace(
            vocabulary,
            look_up=lambda text: None if plain(text) == "m" else usual(text),
            hint=lambda text: "In Spanish, M is a woman." if plain(text) == "m" else "",
        )
    return word_parser(cells, vocabulary)


def yes_no_parser(cells: Cells, vocabulary: Vocabulary = YES_OR_NO) -> Callable[[str], bool | None]:
    parse = word_parser(cells, vocabulary)
    return lambda text: {"yes": True, "no": False}.get(parse(text))


def english_parser(cells: Cells) -> Callable[[str], bool | None]:
    """Sheets often give a level of English. As for any language, some is enough to count."""

    def look_up(text: str) -> str | None:
        speaks = {"None": "no", "Some": "yes", "Good": "yes", "": ""}
        level = PROFICIENCY.look_up(text)
        return _yes_or_no(text) if level is None else speaks[level]

    return yes_no_parser(cells, replace(YES_OR_NO, look_up=look_up))


def languages_parser(cells: Cells) -> Callable[[str], tuple[str, ...]]:
    parse = word_parser(cells, LANGUAGES)
    return lambda text: tuple(dict.fromkeys(filter(None, map(parse, language_items(text)))))


def treatment_urgency(text: str) -> str:
    return at_most(LONGEST_CODE, text).capitalize()


def conditions(text: str) -> tuple[str, ...]:
    items = map(partial(at_most, LONGEST_CONDITION), condition_items(text))
    return tuple(condition_name(item) for item in items if not means_no_condition(item))
