"""Dates whose month is named in another language than English."""

import re
import unicodedata
from collections import defaultdict
from functools import cache

# Arabic has different names in the Levant and the Maghreb, and Dari differs from Persian.
_LOCALES = (
    "en fr es pt it de nl sv da nb fi pl cs ro hu el tr ru uk ar ar_SY ar_DZ ar_MA fa fa_AF ps ur "
    "sw so"
)
# Excel abbreviates the German March, and Latin Americans spell September, in ways Babel lacks.
_OTHER_NAMES = {"mrz": 3, "setiembre": 9}
# These stand around the numbers, as in "1er mars", "24 de marzo de 1985" and "1985 г."
_SMALL_WORDS = frozenset(
    {"de", "del", "le", "el", "er", "o", "den", "am", "r", "г", "года", "р", "року", "م"}
)
_TWO_NUMBERS = re.compile(r"(\D*)(\d{1,4})(\D+)(\d{1,4})(\D*)")
_SEPARATORS = re.compile(r"[\s/.,،'’°-]+")


def with_month_number(text: str) -> tuple[str, str, str] | None:
    """The year, month and day of a date such as "24 mars 1985", or None if it is not one."""
    if not (found := _TWO_NUMBERS.fullmatch(text)):
        return None
    before, between, after = (_words(found[group]) for group in (1, 3, 5))
    if after or not (name := between or before):
        return None
    months, weekdays = _names()
    if name not in months or (between and before and before not in weekdays):
        return None
    day, year = (found[4], found[2]) if len(found[2]) == 4 else (found[2], found[4])
    return year, str(months[name]), day


def _words(text: str) -> str:
    """The words without accents, which people often leave out."""
    letters = unicodedata.normalize("NFKD", text.casefold().replace("ı", "i"))
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(word for word in _SEPARATORS.split(bare) if word and word not in _SMALL_WORDS)


@cache
def _names() -> tuple[dict[str, int], set[str]]:
    """Months by name, and weekdays. Babel is loaded only for a file that needs it."""
    from babel import Locale

    written: dict[str, set[int]] = defaultdict(set)
    shortened: dict[str, set[int]] = defaultdict(set)
    weekdays: set[str] = set()
    for locale in map(Locale.parse, _LOCALES.split()):
        for context in ("format", "stand-alone"):
            for width in ("wide", "abbreviated"):
                weekdays.update(map(_words, locale.days[context][width].values()))
                for number, name in locale.months[context][width].items():
                    words = _words(name)
                    written[words].add(number)
                    for length in (3, 4):
                        shortened[words[:length]].add(number)
    # A name that could be two months, such as the French "jui", is never guessed.
    months = {name: min(each) for name, each in (shortened | written).items() if len(each) == 1}
    return months | _OTHER_NAMES, weekdays
