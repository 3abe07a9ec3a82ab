"""Splitting a cell of languages or conditions, whose own names can hold a comma."""

import re

from annie.files.layouts.cell_values import split_list
from annie.files.tables import is_missing
from annie.vocabulary.conditions import qualifies_condition
from annie.vocabulary.languages import known_language, names_a_variety

_OUTSIDE_BRACKETS = r"(?![^()]*\))"
_JOINERS = re.compile(
    rf"(?:[/&+،、]|\s(?:and|or|et|y|und|و)\s|(?<=\))\s(?=\w+ ?\()){_OUTSIDE_BRACKETS}",
    re.IGNORECASE,
)
_DASH = re.compile(rf"\s*[-–—]\s*{_OUTSIDE_BRACKETS}")
_LONGEST_NAME = 3  # in words


def language_items(text: str) -> list[str]:
    """Split "Dari/Pashto" and "swahili french", but not "Karen, Pwo" or "Haitian Creole"."""
    if text.startswith('"'):
        return split_list(text, commas=True)
    items: list[str] = []
    for part in split_list(text, commas=False):
        pieces: list[str] = []
        for piece in split_list(_JOINERS.sub(",", re.sub(r"(?i)\bn/a\b", "", part)), commas=True):
            if pieces and names_a_variety(pieces[-1], piece):
                pieces[-1] += f" ({piece})"
            elif not is_missing(piece):
                pieces.append(piece)
        items += (name for piece in pieces for name in _run_together(piece))
    return items


def _run_together(text: str) -> list[str]:
    """Split at dashes or spaces, but only if every part is then a language that Annie knows."""
    if "(" in text or known_language(text, exactly=True):
        return [text]
    words, names = _DASH.sub(" ", text).split(), list[str]()
    while words:
        for length in range(min(_LONGEST_NAME, len(words)), 0, -1):
            if known_language(name := " ".join(words[:length]), exactly=True):
                break
        else:
            return [text]
        names.append(name)
        del words[:length]
    # "French Creole" is one language, and not French.
    return [text] if any(name.casefold() == "creole" for name in names) else names


def condition_items(text: str) -> list[str]:
    """Split "Diabetes, asthma", but not "Diabetes, type 2". Beside semicolons, commas stay."""
    if ";" in text or text.startswith('"'):
        return split_list(text, commas=False)
    items: list[str] = []
    for line in split_list(text, commas=False):
        for position, piece in enumerate(split_list(line.replace("،", ","), commas=True)):
            if position and qualifies_condition(piece):
                items[-1] += f", {piece}"
            else:
                items.append(piece)
    return [item for item in items if not is_missing(item)]
