"""Excel's number formats that make a number into an identifier, as "SY-"000000 does."""

import re
from dataclasses import dataclass

_LONGEST_FORMAT = 80
_TOKEN = re.compile(
    r'(?P<digit>[0#]|General)|"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|(?P<plain>[-+() :1-9])'
    r"|(?P<unseen>[_*].|\[(?:\$-\w+|[A-Za-z]{3,}\d*)\])|(?P<end>;)|(?P<other>.)",
    re.DOTALL,
)
_THOUSANDS = re.compile(r"#+(?:[ \xa0\u202f.,'’]#+)*[ \xa0\u202f.,'’]#+0")


@dataclass(frozen=True)
class IdentifierFormat:
    places: str  # Each is 0 for a digit that is always shown, or # for one that may be absent.
    texts: tuple[str, ...]  # One stands before each place, and one after the last.

    def show(self, digits: str) -> str:
        shown = [self.texts[-1]]
        for at in reversed(range(len(self.places))):
            # The first place takes all the digits that are left.
            digit, digits = (digits[-1:], digits[:-1]) if at else (digits, "")
            shown += [digit or self.places[at].strip("#"), self.texts[at]]
        return "".join(reversed(shown))


def identifier_format(code: str) -> IdentifierFormat | None:
    """None for a date, an amount or a count with a unit, which are read by their value."""
    places, texts = "", [""]
    for token in _TOKEN.finditer(code):
        if token["end"]:
            break
        if token["other"] or token.end() > _LONGEST_FORMAT:
            return None
        if token["digit"]:
            places += "#" if token[0] == "#" else "0"
            texts.append("")
        else:
            texts[-1] += token["quoted"] or token["escaped"] or token["plain"] or ""
    if not places:
        return None
    prefix, suffix = texts[0], texts[-1]
    body = "".join(map(str.__add__, places, [*texts[1:-1], ""]))
    has_unit = suffix.startswith(" ") and bool(suffix.strip())
    is_identifier = (
        (places.count("0") > 1 and not (has_unit and len(places) < 3))
        or (body != places and not _THOUSANDS.fullmatch(body))
        or (any(map(str.isalnum, prefix)) and not prefix.endswith(" "))
        or suffix.startswith(("-", "/"))
    )
    return IdentifierFormat(places, tuple(texts)) if is_identifier else None
