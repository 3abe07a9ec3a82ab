"""The agency export's codes, and the other ways in which people write them."""

from annie.files.layouts.cell_values import at_most, one_of, spelling_index, split_list
from annie.records.cases import PRINCIPAL
from annie.vocabulary.conditions import condition_name
from annie.vocabulary.languages import language_name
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
_RELATIONSHIPS = spelling_index(
    {
        PRINCIPAL: "Principal Applicant, Principal, Primary Applicant, Principle Applicant, Self",
        "HU": "Husband",
        "WI": "Wife",
        SPOUSE: "Partner",
        "SO": "Son",
        "DA": "Daughter",
        "SN": "Stepson",
        "SD": "Stepdaughter",
    }
)
_NOTHING = frozenset({"none", "no", "n", "nil", "unknown", "nonereported", "noneknown", "0"})
LONGEST_CODE = 30
LONGEST_LANGUAGE = 100
LONGEST_CONDITION = 200

pool = one_of(FREE_POOLS | TIED_POOLS, "a pool")
proficiency = one_of(
    {"None": "No", "Some": "Basic, Fair, Limited", "Good": "Fluent, Native", "": "Unknown"},
    "a proficiency",
)


def relationship(text: str) -> str:
    return _RELATIONSHIPS.get(plain(text)) or at_most(LONGEST_CODE, text).upper()


def urgency(text: str) -> str:
    return NORMAL if plain(text) in {"nor", "normal"} else at_most(LONGEST_CODE, text).upper()


def treatment_urgency(text: str) -> str:
    return at_most(LONGEST_CODE, text).capitalize()


def condition(text: str) -> str:
    return "" if plain(text) in _NOTHING else condition_name(at_most(LONGEST_CONDITION, text))


def languages(text: str) -> tuple[str, ...]:
    """Read a cell's languages. It may list several where a person has only one row."""
    names = (
        language_name(at_most(LONGEST_LANGUAGE, item)) for item in split_list(text, commas=False)
    )
    return tuple(name for name in names if plain(name) not in _NOTHING)
