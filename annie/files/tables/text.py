"""Tidying the text of cells and names."""

import re
import unicodedata

_INVISIBLE = re.compile(
    "\x1b\\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]"
)
_LINE_BREAK = re.compile(r"\r\n?")
# An apostrophe that only tells a spreadsheet "this is text".
GUARDED = re.compile(r"'+[=+\-@＝＋－＠0-9]")
_MISSING = frozenset(
    {"", "na", "n/a", "n.a.", "#n/a", "nan", "null", "\\n", "-", "--", "–", "—", ".", "?"}
)


def tidy(cell: str) -> str:
    """A cell without stray spaces, invisible marks or a spreadsheet's text guard."""
    if not (cell.isascii() and cell.isprintable()):
        cell = _LINE_BREAK.sub("\n", _INVISIBLE.sub("", cell))
        cell = unicodedata.normalize("NFC", cell).replace("\xa0", " ").replace("\u202f", " ")
    cell = cell.strip()
    return cell[1:] if GUARDED.match(cell) else cell


def ascii_digits(text: str) -> str:
    """The text with the digits of any script, such as the Arabic ٢٤, written as 24."""
    return text if text.isascii() else re.sub(r"\d", lambda digit: str(int(digit[0])), text)


def name_key(name: str) -> str:
    """What two spellings of a name share, whatever their case, spaces and underscores."""
    return "".join(unicodedata.normalize("NFKC", name).casefold().replace("_", " ").split())


def is_missing(cell: str) -> bool:
    """Empty, or one of the ways people write "no value". `None` is a real proficiency."""
    return cell.lower() in _MISSING
