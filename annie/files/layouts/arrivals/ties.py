"""The column that says where a case has relatives: a place, or just yes or no."""

import re
from dataclasses import replace

from annie.files.layouts.affiliate_names import AffiliateNames
from annie.files.layouts.arrivals.parsing import ParsedColumns
from annie.files.layouts.cell_values import yes_or_no
from annie.files.tables.faults import BadValue, quoted
from annie.records.cases import CaseRecord
from annie.vocabulary.spelling import plain

_NO_TIE = {"none", "nil", "free", "freecase", "notie", "noties", "noustie", "nousties", "nottied"}
_NO_TIE |= {"any", "anywhere", "aucun", "aucune", "ninguno", "ninguna", "keine"}
_A_TIE = {"tie", "tied", "ustie", "usties", "ust"}
_YES_AND_PLACE = re.compile(r"(?:yes|oui|s[ií]|ja)\s*[-–:,(]\s*(.+?)\)?", re.IGNORECASE)


class Ties:
    def __init__(self, parsed: ParsedColumns) -> None:
        self._parsed, self._cells = parsed, parsed.cells
        self._names = AffiliateNames(parsed.cells)
        if "tied_to" in self._cells:
            parsed.columns["tied_to"] = self._cells.values("tied_to", self._parse)

    def apply(self, case: CaseRecord, rows: list[int]) -> CaseRecord:
        if "tied_to" not in self._cells:
            return case
        cells, name = self._cells, quoted(case.number)
        found = self._parsed.found("tied_to", rows)
        places = [tie for tie in found if isinstance(tie, str)]
        if len(places) > 1:
            message = f"Case {name} is tied to both {quoted(places[0])} and {quoted(places[1])}."
            cells.error(found[places[1]], "tied_to", message, "Keep one of them.")
        # One member's relatives tie the whole family.
        tie = places[0] if places else max(found, default=None)
        if not tie:
            if tie is False and not case.free:
                message = f"Case {name} is in a tied pool, and was read as tied."
                cells.warn(found[tie], "tied_to", message, "Correct the pool if it has no tie.")
            return case
        if case.free:
            if self._parsed.found("pool", rows):
                message = f"Case {name} is in a free pool but has a tie, and was read as tied."
                cells.warn(found[tie], "tied_to", message, "Empty this cell if it is free.")
            case = replace(case, free=False, pool="Tied")
        if tie is True or (case.affiliate and case.arrived_on):
            return case
        if case.affiliate not in ("", tie):
            message = f"Case {name} also names {quoted(case.affiliate)}. The tie was followed."
            cells.warn(found[tie], "tied_to", message, "Make the two columns agree.")
        return replace(case, affiliate=tie)

    def _parse(self, text: str) -> str | bool | None:
        if plain(text) in _NO_TIE or plain(text) in _A_TIE:
            return plain(text) in _A_TIE
        try:
            return yes_or_no(text)
        except BadValue:
            both = _YES_AND_PLACE.fullmatch(text)
            return self._affiliate(both[1] if both else text, text)

    def _affiliate(self, place: str, cell: str) -> str:
        """Find the affiliate by its name or a spelling, or else by its city."""
        known = self._cells.settings.affiliates
        if known is None or self._names.knows(place):
            return self._names.resolve(place)
        locations = self._cells.settings.locations
        there = [
            name
            for name, spellings in known.items()
            if any(_is_in(place, each) for each in (name, *spellings, locations.get(name, "")))
        ]
        if len(there) > 1:
            message = f"This could be {' or '.join(map(quoted, there))}."
            raise BadValue(message, "Write the affiliate's whole name.")
        if not there:
            raise self._names.unknown(place)
        index = self._cells.distinct("tied_to")[cell]
        self._cells.warn(index, "tied_to", f"This place was read as {quoted(there[0])}.")
        return there[0]


def _is_in(place: str, name: str) -> bool:
    """Tell whether "Buffalo, NY" is the city of "NY-Buffalo". "York" is not in "New York"."""
    (states, parts), (their_states, their_parts) = _split(place), _split(name)
    same_state = not states or not their_states or states == their_states
    return bool(parts) and parts <= their_parts and same_state


def _split(name: str) -> tuple[set[str], set[str]]:
    """Return the two-letter states in a name, and its other parts."""
    pieces = re.split(r"[-–—,/()]|\b([A-Z]{2})$|^([A-Z]{2})\b|(?i:\b(?:office|of|in)\b)", name)
    parts = {plain(piece) for piece in pieces if piece} - {""}
    states = {part for part in parts if len(part) == 2}
    return states, parts - states
