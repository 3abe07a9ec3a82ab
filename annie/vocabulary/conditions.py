"""One spelling for each medical condition, so that a case's need meets an affiliate's support."""

import re

from annie.vocabulary import words
from annie.vocabulary.spelling import plain

_CAPITALS = re.compile(r"\b(adhd|aids|ckd|copd|hiv|ltbi|ptsd|tb|tbi|ii|iii|iv|(?<= )[b-e])\b")
_NO_CONDITION = frozenset(
    map(plain, ",".join([words.NO, words.NOTHING, words.NOT_KNOWN, words.HEALTHY, "0"]).split(","))
)
_DENIAL = re.compile(
    r"(no|none|nil)(known|reported|significant|major|current|chronic|serious)*(medical|health)?"
    r"(conditions?|issues?|problems?|needs?|concerns?|illness(es)?|history)?"
    r"(known|reported|noted|identified)?"
)
_QUALIFIERS = re.compile(
    r"(type|stage|grade|class) \w+|\d+|(with|without|due to|on|in|not|since) .*"
    r"|((left|right|both|bilateral|mild|moderate|severe|acute|chronic|essential|primary|secondary"
    r"|benign|latent|active|inactive|(un)?controlled|(un)?treated|unspecified|other|nos|stable"
    r"|congenital|pulmonary|partial|total|well|poorly|insulin|dependent|eyes?|ears?|legs?|arms?)"
    r"[ -]?)+",
    re.IGNORECASE,
)


def means_no_condition(text: str) -> bool:
    """Tell "Healthy" and "No known conditions" from a condition, such as "No left arm"."""
    return plain(text) in _NO_CONDITION or bool(_DENIAL.fullmatch(plain(text)))


def qualifies_condition(text: str) -> bool:
    """Tell whether text after a comma describes the condition before it, as "type 2" does."""
    return bool(_QUALIFIERS.fullmatch(text))


def condition_name(text: str) -> str:
    """Return one spelling whatever the letter case: "HEPATITIS b" is "Hepatitis B"."""
    name = _CAPITALS.sub(lambda word: word[0].upper(), " ".join(text.lower().split()))
    return name[:1].upper() + name[1:]
