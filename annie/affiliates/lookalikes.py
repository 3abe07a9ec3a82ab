"""Names that differ only in punctuation, which usually mean one affiliate entered twice."""

import unicodedata

from annie.affiliates.models import Affiliate

# Unicode counts these as letters, but they are an apostrophe and Arabic's stretching stroke.
_NOT_LETTERS = "\N{MODIFIER LETTER APOSTROPHE}\N{ARABIC TATWEEL}"


class Lookalikes:
    """The agency's affiliates, by what is left of their names and spellings without punctuation."""

    def __init__(self, apart_from: Affiliate | None = None) -> None:
        others = Affiliate.objects.exclude(pk=apart_from.pk if apart_from else 0)
        self._owners = {
            _letters(each): name
            for name, spellings in others.values_list("name", "spellings")
            for each in (*spellings, name)
        }

    def of(self, name: str) -> str | None:
        """The name of the affiliate that this one may be mistaken for."""
        return self._owners.get(letters) if (letters := _letters(name)) else None

    def add(self, name: str) -> None:
        self._owners.setdefault(_letters(name), name)


def _letters(name: str) -> str:
    return "".join(
        each
        for each in unicodedata.normalize("NFKC", name).casefold()
        if unicodedata.category(each)[0] in "LMN" and each not in _NOT_LETTERS
    )
