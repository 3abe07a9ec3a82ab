"""Matching a header's words with a column's phrases. A word that is left over spoils the match."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from annie.files.layouts.headers.phrases import SUPPORT_WORDS, Phrases
from annie.files.layouts.headers.words import Words, words_of
from annie.files.layouts.interface import Column

_DOUBT = "its header often means this, but not always"
_OF_THE_HEAD = "it is about the head of the family, which is right only if each row is a family"
_BRACKETS = re.compile(r"\(([^()]*)\)|\[([^\[\]]*)\]")
_SEPARATOR = re.compile(r"[/|\n]| [-–] ")
# These say how to fill in a column.
_FORMAT = words_of(
    "y n yes no oui non si ja nein m f x h w male female other or and dd mm yy yyyy mmm jj aaaa tt "
    "jjjj iso iso2 iso3 fips code name text optional required if any known applicable list all "
    "comma separated years total"
)
# These say whose detail it is, when that is the case's own or a member's.
_OWN = words_of(
    "member members individual person client refugee beneficiary applicant principal PA family "
    "case head HoH known"
)
_HEAD = words_of("applicant principal PA head HoH")
_GROUPS = _OWN | words_of(
    "group grp section repeat roster info information details data demographics demo bio biodata "
    "basic general personal background intake registration composition education health"
)
_CODE = words_of("code name iso iso3")
_SUPPORT = words_of(SUPPORT_WORDS)
# A member's own details. Other columns change their meaning with such a word: a member's number.
_PERSONAL = frozenset(
    [
        "relationship",
        "sex",
        "nationality",
        "birth_date",
        "birth_year",
        "age",
        "english",
        "education",
        "language",
        "condition",
        "given_name",
        "family_name",
        "full_name",
        "phone",
        "email",
    ]
)
_SUPPORTS = frozenset(
    ["languages", "nationalities", "medical_needs", "single_parents", "large_families"]
)
_CODED = frozenset(
    ["relationship", "sex", "nationality", "education", "language", "affiliate", "condition"]
)


class Candidate(NamedTuple):
    rank: int  # Of two headers for one column, the lower rank wins.
    key: str
    doubt: str = ""  # This says why it is only a guess.


class PhraseIndex:
    def __init__(self, columns: Sequence[Column], phrases: Phrases) -> None:
        self._by_words: dict[Words, list[Candidate]] = {}
        # A column with a colon in its key is named by the agency, and must be spelled out.
        for column in (each for each in columns if ":" not in each.key):
            listed = phrases.get(column.key, "").split(", ")
            for rank, phrase in enumerate((column.title, *column.aliases, *listed)):
                doubt = _DOUBT if phrase.endswith("?") else ""
                if words := words_of(phrase):
                    self._by_words.setdefault(words, []).append(Candidate(rank, column.key, doubt))

    def candidates(self, header: str) -> list[Candidate]:
        """The columns that a header may mean, by the first way of reading it that gives any."""
        if header.startswith("_") or len(header) > 200:  # The first is a form tool's own column.
            return []
        return next(filter(None, self._readings(header)), [])

    def _readings(self, header: str) -> Iterator[list[Candidate]]:
        yield self._whole(header)
        outside = _BRACKETS.sub(" ", header)
        asides = ["".join(found) for found in _BRACKETS.findall(header)]
        parts = [*_SEPARATOR.split(outside), *(a for a in asides if not words_of(a) <= _FORMAT)]
        first, *others = map(self._whole, parts)
        # A header may say the same twice, as in "Nationality / Nationalité".
        yield [c for c in first if all(c.key in {o.key for o in other} for other in others)]
        if re.search(r"\b(y/n|yes/no)\W*$", header, re.IGNORECASE):
            yield self._whole(re.sub(r"(?i)\w+/\w+\W*$", "", header))
        # KoboToolbox and ODK put a question's groups before it, as in "members/dob".
        group, _, field = _BRACKETS.sub(lambda m: m[0].replace("/", " "), header).rpartition("/")
        if group and all(w in _GROUPS or w[-1].isdigit() or not w[1:] for w in words_of(group)):
            yield self.candidates(field)

    def _whole(self, text: str) -> list[Candidate]:
        words = words_of(text)
        if found := self._by_words.get(words):
            return found
        for spare, keys in ((_OWN, _PERSONAL), (_CODE, _CODED), (_SUPPORT, _SUPPORTS)):
            found = [
                Candidate(each.rank + 100, each.key, each.doubt or _doubt(each.key, words - phrase))
                for phrase, candidates in self._by_words.items()
                if phrase < words and words - phrase <= spare
                for each in candidates
                if each.key in keys
            ]
            if found:
                return found
        return []


def _doubt(key: str, spare_words: Words) -> str:
    shared_by_the_family = key in ("nationality", "language", "phone", "email")
    return _OF_THE_HEAD if spare_words & _HEAD and not shared_by_the_family else ""
