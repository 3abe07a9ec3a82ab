"""Host languages: those spoken where an agency settles families. No Django.

A member's English has a field of its own. Any other host language is one of their `languages`.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from difflib import get_close_matches

from annie.records.cases import Language
from annie.vocabulary.languages import ENGLISH, known_language, language_choices

DEFAULT_HOST_LANGUAGES = (ENGLISH,)
MOST_HOST_LANGUAGES = 6


def parse_host_languages(texts: Iterable[str]) -> tuple[str, ...]:
    """Return Annie's names for these languages in alphabetical order, or raise `ValueError`.

    An unknown name is refused, because nobody would speak a misspelt language.
    """
    names = set()
    for text in texts:
        if not (name := known_language(text, exactly=True)):
            close = get_close_matches(text.title(), language_choices(), n=1, cutoff=0.75)
            hint = f" Did you mean {close[0]}?" if close else ""
            raise ValueError(f"Annie does not know the language “{text[:100]}”.{hint}")
        names.add(name)
    if not 1 <= len(names) <= MOST_HOST_LANGUAGES:
        raise ValueError(f"Give from 1 to {MOST_HOST_LANGUAGES} host languages.")
    return tuple(sorted(names))


def in_words(hosts: Sequence[str]) -> str:
    """Complete "speaks ...", as in "French, German or Italian"."""
    return " or ".join(filter(None, (", ".join(hosts[:-1]), hosts[-1])))


def names_in(words: str) -> list[str]:
    """Split what `in_words` wrote, or a list that someone typed."""
    parts = re.split(r"[,;\n]|\s(?:or|and)\s", words)
    return [part.strip() for part in parts if part.strip()]


def field_keys(hosts: Iterable[str]) -> dict[str, str]:
    """Return the key of the column or form field that asks for each host language but English."""
    return {name: f"speaks_{name.lower()}" for name in hosts if name != ENGLISH}


def with_speaking(languages: Sequence[Language], name: str, speak: str) -> tuple[Language, ...]:
    """Record how well a language is spoken. An empty `speak` is a yes, which keeps any level."""
    known = {each.name: each for each in languages}
    before = known.get(name, Language(name))
    if speak or before.speak == "None":
        before = replace(before, speak=speak)
    return tuple((known | {name: before}).values())
