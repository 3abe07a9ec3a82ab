"""Cells that several kinds of file share: yes and no, lists, case numbers."""

import re
from collections.abc import Collection, Iterable, Mapping

from annie.files.layouts.interface import Column
from annie.files.tables import Table, is_missing
from annie.files.tables.faults import BadValue, quoted
from annie.vocabulary import words
from annie.vocabulary.spelling import plain

LONGEST_CASE_NUMBER = 64
_FLOAT_TAIL = re.compile(r"(?<=\d)[.,]0{1,2}$")
_ROUNDED = re.compile(r"\d([.,]\d+)?e\+\d+", re.IGNORECASE)
_MARKS = {"1": True, "x": True, "✓": True, "✔": True, "0": False, "✗": False}
_YES_OR_NO = {
    plain(word): answer
    for answer, listed in (
        (True, words.YES),
        (False, words.NO),
        (None, f"{words.NOT_KNOWN}, U, Pending, None"),
    )
    for word in listed.split(",")
}


def yes_or_no(text: str) -> bool | None:
    word = _FLOAT_TAIL.sub("", text).casefold().rstrip(".")
    if word in _MARKS:
        return _MARKS[word]
    if plain(word) in _YES_OR_NO and "?" not in word:
        return _YES_OR_NO[plain(word)]
    raise BadValue("This is neither yes nor no.", "Write Y or N, or leave it empty if unknown.")


def case_number(text: str) -> str:
    """Keep leading zeros, since 00412 is not 412. Drop the ".0" that a spreadsheet may add."""
    if _ROUNDED.fullmatch(text):
        raise BadValue(
            "A spreadsheet has rounded this case number.",
            "Format the column as text, and export it again from the original.",
        )
    whole = _FLOAT_TAIL.sub("", text)
    return at_most(LONGEST_CASE_NUMBER, whole if whole.isdecimal() else text)


def at_most(length: int, text: str) -> str:
    """The text, single-spaced, if it fits the field that will hold it."""
    if len(text := single_spaced(text)) > length:
        remedy = "Shorten it, or check that this is the right column."
        raise BadValue(f"This is longer than {length} characters.", remedy)
    return text


def holds_words_only(table: Table, header: str) -> bool:
    """Whether a column has text but no number, as a column of remarks has."""
    cells = {cell for cell in table.column(table.header.index(header)) if not is_missing(cell)}
    return bool(cells) and all(cell[0].isalpha() for cell in cells)


def number_headers(table: Table, key: Column) -> list[str]:
    """Return the headers, other than the key column's, that may have numbers below them."""
    skipped = table.find(key.title, *key.aliases)
    headers = (header for position, header in enumerate(table.header) if position != skipped)
    return [header for header in headers if not holds_words_only(table, header)]


def is_empty(text: str) -> bool:
    return not text


def single_spaced(text: str) -> str:
    return " ".join(text.split())


def spelling_index(spellings: Mapping[str, str]) -> dict[str, str]:
    return {
        key: word
        for word, others in spellings.items()
        for spelling in (word, *others.split(","))
        if (key := plain(spelling))
    }


def split_list(text: str, *, commas: bool) -> list[str]:
    """Split at semicolons, bars and line breaks, except inside quotes or brackets."""
    stop = ";|\n," if commas else ";|\n"
    pattern = rf'\s*(?:"((?:[^"]|"")*)"\s*(?![^{stop}])|((?:\([^()]*\)|[^{stop}])+))'
    items = (held.replace('""', '"') or bare for held, bare in re.findall(pattern, text))
    return list(dict.fromkeys(filter(None, map(single_spaced, items))))


def join_list(items: Iterable[str]) -> str:
    return "; ".join(
        '"' + item.replace('"', '""') + '"'
        if re.search('[;|,"()]', item) or is_missing(item)
        else item
        for item in items
    )


def nearest(text: str, names: Collection[str]) -> str:
    """Return the name most like the text, or "" if none is close. Use it only to suggest."""
    from rapidfuzz import fuzz, process, utils

    found = process.extractOne(
        text[:200], names, scorer=fuzz.WRatio, processor=utils.default_process, score_cutoff=70
    )
    return found[0] if found else ""


def suggestion(text: str, names: Collection[str]) -> str:
    near = nearest(text, names)
    return f"Did you mean {quoted(near)}?" if near else ""
