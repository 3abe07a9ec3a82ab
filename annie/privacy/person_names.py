"""Finding people's names, phone numbers and email addresses in what staff have typed."""

import re
from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet

from annie.affiliates.models import Affiliate
from annie.cases.models import Member
from annie.cases.names import HAS_NAME
from annie.records.names import NAME_KEYS, SHORTEST_PHONE, WORD, digits_of, folded, folded_words

ERASED = "[erased]"
_SHORTEST_ALONE = 4
_PHONE = re.compile(r"\+?\(?\d(?:[ ().-]{0,2}\d){6,}")
_EMAIL = re.compile(r"[\w.+'-]{1,64}@[\w-]+(?:\.[\w-]+)+")
_POSSESSIVE = re.compile(r"['’]s$")
_UNSPACED = re.compile("[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3040-\u9fff\uac00-\ud7af]")


class PersonNames:
    """Finds some members in text. Make it before they are erased, whether names are on or off.

    A whole name counts in either order. A family name counts alone only if it has a capital and
    nobody else bears it, because erasure must not delete the notes of every other Hassan.
    """

    def __init__(self, members: QuerySet[Member]) -> None:
        people = list(members.filter(HAS_NAME).values_list(*NAME_KEYS, named=True))
        phrases = [words for person in people for words in _phrases(person)]
        self._whole = {"".join(words) for words in phrases if len(words) > 1}
        self._most_words = 1 + max(map(len, phrases), default=0)
        self._alone = {word for each in people if len(word := _surname(each)) >= _SHORTEST_ALONE}
        if self._alone:
            self._alone -= _words_of_others(members)
        names = (p.full_name or p.family_name + p.given_name for p in people)
        self._unspaced = {name for name in names if len(name) > 1 and _UNSPACED.match(name)}
        self._emails = {each.casefold() for p in people for each in _EMAIL.findall(p.email)}
        self._phones = {_line(each) for p in people for each in _PHONE.findall(p.phone)}
        self._anyone = bool(people)

    def named_in(self, text: str) -> bool:
        return any(self._spans(text))

    def removed_from(self, text: str) -> str:
        parts, done = [], 0
        for start, end in sorted(self._spans(text)):
            if start >= done:
                parts += [text[done:start], ERASED]
            done = max(done, end)
        return "".join(parts) + text[done:]

    def _spans(self, text: str) -> Iterator[tuple[int, int]]:
        if not self._anyone:
            return
        yield from (m.span() for m in _EMAIL.finditer(text) if m[0].casefold() in self._emails)
        yield from (m.span() for m in _PHONE.finditer(text) if _line(m[0]) in self._phones)
        for name in self._unspaced if _UNSPACED.search(text) else ():
            yield from (m.span() for m in re.finditer(re.escape(name), text))
        words = [(m, folded(_POSSESSIVE.sub("", m[0]))) for m in WORD.finditer(text)]
        for index, (first, _) in enumerate(words):
            joined = ""
            for last, word in words[index : index + self._most_words]:
                joined += word
                if joined in self._whole or (joined in self._alone and not last[0].islower()):
                    yield first.start(), last.end()


def _phrases(person: Any) -> Iterator[list[str]]:
    """Yield the ways of writing a whole name: in both orders, with and without middle names."""
    full = folded_words(person.full_name)
    parts = (
        (folded_words(person.given_name), folded_words(person.family_name)),
        (full[:-1], full[-1:]),
        (full[:1], full[1:]),
    )
    for given, family in parts:
        for first in (given, given[:1]) if given and family else ():
            yield first + family
            yield family + first


def _surname(person: Any) -> str:
    """Return the family name, or else the last word of the only name that is recorded."""
    words = folded_words(person.full_name or person.given_name)
    return "".join(folded_words(person.family_name) or words[-1:])


def _words_of_others(members: QuerySet[Member]) -> set[str]:
    others = Member.objects.exclude(search_words="").exclude(pk__in=members.values("pk"))
    words = {w for text in others.values_list("search_words", flat=True) for w in text.split()}
    places = Affiliate.objects.values_list("name", flat=True)
    return words | {word for name in places for word in folded_words(name)}


def _line(phone: str) -> str:
    """Return a number's last digits, which are the same with and without a country's code."""
    return digits_of(phone)[-SHORTEST_PHONE:]
