"""Telling which affiliate a file means."""

from collections.abc import Mapping, Sequence

from annie.files.layouts.cell_values import nearest, single_spaced, split_list
from annie.files.layouts.cells import Cells
from annie.files.tables import name_key
from annie.files.tables.faults import BadValue, quoted

MOST_SUGGESTIONS = 200  # More unknown names than this suggest a wrong column, not typing mistakes.


def affiliate_key(name: str) -> str:
    """Normalise a name, undoing the dashes and curly quotes that office programs put in."""
    return name_key(name).replace("–", "-").replace("—", "-").replace("’", "'")


def names_by_key(spellings: Mapping[str, Sequence[str]]) -> dict[str, str]:
    """Index affiliates' names by every spelling. A name outranks another affiliate's spelling."""
    others = {affiliate_key(each): name for name in spellings for each in spellings[name]}
    return others | {affiliate_key(name): name for name in spellings}


class AffiliateNames:
    """Letter case, spaces and recorded spellings are forgiven. A near miss is only suggested."""

    def __init__(self, cells: Cells) -> None:
        self._cells = cells
        known = cells.settings.affiliates
        self._any_name = known is None
        self._names = names_by_key(known or {})

    def column(self, key: str, *, needed: bool = False) -> list[str | None]:
        names = self._cells.values(key, self.resolve, needed=needed)
        for text, index in self._cells.distinct(key).items():
            if (name := names[index]) and name != single_spaced(text):
                self._cells.warn(index, key, f"This spelling was read as {quoted(name)}.")
        return names

    def lists(self, key: str) -> list[tuple[str, ...] | None]:
        def resolve_all(text: str) -> tuple[str, ...]:
            return tuple(dict.fromkeys(map(self.resolve, split_list(text, commas=False))))

        return self._cells.values(key, resolve_all)

    def knows(self, text: str) -> bool:
        return affiliate_key(text) in self._names

    def resolve(self, text: str) -> str:
        if self._any_name:
            return self._names.setdefault(affiliate_key(text), single_spaced(text))
        if name := self._names.get(affiliate_key(text)):
            return name
        raise self.unknown(text)

    def unknown(self, text: str) -> BadValue:
        unknown = self._cells.unknown_affiliates
        near = ""
        if len(unknown) < MOST_SUGGESTIONS:
            known = self._cells.settings.affiliates or {}
            spellings = {each: name for name in known for each in (name, *known[name])}
            near = spellings.get(nearest(text, list(spellings)), "")
        unknown[text] = near
        remedy = "Correct the name, add the affiliate, or record this as one of its spellings."
        return BadValue(
            f"There is no affiliate {quoted(text)}.",
            f"Did you mean {quoted(near)}? {remedy}" if near else remedy,
        )
