"""Ranks as people write them, in a header such as "2nd choice" or in a cell."""

import re

from annie.files.layouts.interface import Column
from annie.records.wishes import WISH_RANKS
from annie.vocabulary.spelling import plain

CHOICE = "choice:"
_ENGLISH = "first second third fourth fifth sixth seventh eighth ninth tenth"
_ORDINALS = {
    word: rank
    for words in (
        _ENGLISH,
        "one two three four five",
        "top",
        "premier deuxieme troisieme quatrieme cinquieme",
        "primera segunda tercera cuarta quinta",
        "erste zweite dritte vierte funfte",
        "erster zweiter dritter vierter funfter",
    )
    for rank, word in enumerate(words.split(), 1)
}
_CHOICE_WORDS = re.compile(
    "choice|preference|preferred|pref|wish|option|rank"
    "|choix|vœu|voeu|opcion|preferencia|wahl|wunsch"
)
# A header may also have these. Any other word, as in "Reason for first choice", spoils it.
_SPARE_WORDS = re.compile(
    "st|nd|rd|th|er|e|eme|a|of|no|number|family|s|affiliate|place|location|city|town|office|site"
    "|destination|placement|optional"
)


def choice_column(rank: int, header: str = "") -> Column:
    """The column for the places of one rank. `header` is what a file calls it."""
    words = _ENGLISH.split()
    title = f"{words[rank - 1].title()} Choice" if rank <= len(words) else f"Choice {rank}"
    aliases = (f"Wish {rank}", header) if header else (f"Wish {rank}",)
    if rank > 1:
        return Column(f"{CHOICE}{rank}", title, aliases, help="An affiliate's name, or empty.")
    return Column(
        f"{CHOICE}{rank}",
        title,
        (*aliases, "Preferred Affiliate", "Preferred Location", "Preferred Place"),
        help="An affiliate's name, or several with semicolons between them if they are liked "
        "equally. Instead of choices, a file may have a column of ranks for each affiliate, or a "
        "row for each wish with the columns Affiliate and Rank.",
    )


def rank_in_header(header: str) -> int | None:
    words = _words(header)
    return rank_in_words(header) if any(map(_CHOICE_WORDS.fullmatch, words)) else None


def rank_in_words(text: str) -> int | None:
    """Read "first", "2nd" or "Choice 3". A bare number is left to the reader of numbers."""
    words = _words(text)
    rest = [w for w in words if not (_CHOICE_WORDS.fullmatch(w) or _SPARE_WORDS.fullmatch(w))]
    if len(rest) != 1 or not any(map(str.isalpha, words)):
        return None
    [word] = rest
    rank = int(word) if word.isdecimal() and len(word) < 4 else _ORDINALS.get(word)
    return rank if rank in WISH_RANKS else None


def _words(text: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)
    return list(map(plain, re.findall(r"\d+|[^\W\d_]+", spaced)))
