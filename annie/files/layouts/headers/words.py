"""A header as a set of words, so that their order, abbreviations and small words do not matter."""

import re
import unicodedata

Words = frozenset[str]

# The word that stands for each group, then the rest. Plurals are kept where they change the
# meaning: a member's number is not the number of members.
_SYNONYMS = """
number no nr num nbr nummer numero id identifier رقم | count nb qty cantidad anzahl عدد
family hh hhld fam household | families households | date dt | birth born | member mbr
applicant app appl | principal principle primary main lead | relationship rel relat relation reln
language lang languages langs | nationality nat natl nationalities | country ctry cntry countries
education edu educ educational | medical med health | condition conditions cond | need needs
issue issues problem problems | allocation alloc allocated | arrival arr arrived | english eng
sequence seq | reference ref refs references | affiliate aff affil | capacity cap
phone tel telephone | sex gender | speak speaks spoken speaking | read reads reading
write writes writing written | tie ties tied | year years yr yrs | parent parents
people persons individuals pax | individual indiv ind | children kids minors
employed employment | urgency urgent | email mail courriel correo
"""
_SMALL = """
the of a an to for in at on is are has have does do s their your what which please enter select
de du des d la le l les del el der en au im
"""
_STANDS_FOR = {
    word: group.split()[0]
    for group in re.split(r"[|\n]", _SYNONYMS.strip())
    for word in group.split()
}
_DROPPED = frozenset(_SMALL.split())
_CAPITAL_WITHIN = re.compile(r"(?<=[a-z]{2})(?=[A-Z])")
_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"^\W*(?:[a-z]\d+[a-z]?|\d+[.)])[\d.)_: -]+(?=[^\W\d])", ""),  # A question's number.
        (r"^#(?=[a-z_]+(?: ?\+|$))", ""),  # An HXL tag, such as #date+birth.
        (r"#|\bn\.?°", " number "),
        (r"(?<=\b[a-z])\.(?=[a-z]\b)|\((?:e|e?s)\)", ""),  # D.O.B. and Language(s).
        (r"[\W_]+", " "),
        (r"\b(?:(?:number|no|num|nr) (?:of|in)|how many)\b", "count"),
        (r"\b(?:nombre|numero|number) de?(?= \w+s\b)", "count"),
        (r"(?<=\w )(to|in|at) ?$", r"\1_"),  # "Born in" and "Allocated to" are not dates.
        (r"\be mail\b", "email"),
        (r"\bال(?=\w{3})", ""),  # The Arabic article.
    )
]
_ARABIC_LETTERS = str.maketrans("ةى", "هي", "ـ")


def words_of(header: str) -> Words:
    """The words that carry a header's meaning. "No. of Kids?" is the same as "children_count"."""
    letters = unicodedata.normalize("NFKD", _CAPITAL_WITHIN.sub(" ", header)).casefold()
    text = "".join(each for each in letters if not unicodedata.combining(each))
    text = text.translate(_ARABIC_LETTERS)
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    return frozenset(_STANDS_FOR.get(word, word) for word in text.split() if word not in _DROPPED)
