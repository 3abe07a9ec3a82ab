"""Giving each header of a table at most one column, and each column at most one header."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from annie.files.layouts.headers import by_values
from annie.files.layouts.headers.by_words import PhraseIndex
from annie.files.layouts.headers.phrases import PHRASES
from annie.files.layouts.interface import Column, Settings
from annie.files.tables import Table, name_key
from annie.records.own_fields import HEADER_SUFFIX, PREFIX, folded
from annie.vocabulary.spelling import plain

# These aliases give way to a header that says more, such as "Country of origin".
_VAGUE = frozenset({"country", "name"})
# The agency export asks these of a language. Other sheets list the languages themselves there.
_ABOUT_A_LANGUAGE = frozenset({"native", "speak", "read", "write"})
_OF_A_PERSON = {
    "countries": "nationality",
    "languages": "language",
    "sexes": "sex",
    "relationships": "relationship",
}
# For each layout, the column that is guessed from each kind of values.
_KEYS_BY_VALUES = {
    "arrivals": _OF_A_PERSON,
    "history": _OF_A_PERSON,
    "affiliates": {
        "your affiliates": "name",
        "countries": "nationalities",
        "languages": "languages",
        "email addresses": "contact_email",
    },
    "capacities": {"your affiliates": "affiliate"},
}


class Match(NamedTuple):
    key: str  # It is empty for a header that is left out on purpose.
    doubt: str = ""  # This says why it is only a guess, which the user must be shown.


def recognise(
    layout: str,
    table: Table,
    columns: Sequence[Column],
    settings: Settings,
    remembered: Mapping[str, str],
) -> dict[str, Match]:
    """Match headers by the surest evidence first. Being spelled alike is no evidence."""
    allowed = {"", *(column.key for column in columns)}
    matches = {
        table.header[position]: Match(key)
        for header, key in remembered.items()
        if key in allowed and (position := table.find(header)) is not None
    }
    if own := [column for column in columns if column.key.startswith(PREFIX)]:
        matches = _with_own_fields(table, own, matches)
        columns = [column for column in columns if column not in own]
    taken = {match.key for match in matches.values()}
    values = {header: by_values.sample(table, at) for at, header in enumerate(table.header)}

    def take(header: str, key: str, doubt: str = "") -> None:
        if header in matches or key in taken:
            return
        if key not in _ABOUT_A_LANGUAGE or not by_values.holds_languages(values[header]):
            matches[header] = Match(key, doubt)
            taken.add(key)

    for header, key in _spelled_out(table, columns):
        if plain(header) not in _VAGUE:
            take(header, key)

    tags = dict(table.hashtags)
    index = PhraseIndex(columns, PHRASES.get(layout, {}))
    worded = [
        (header, candidate)
        for header in table.header
        if header not in matches
        for candidate in index.candidates(header) or index.candidates(tags.get(header, ""))
        if plain(header) in _VAGUE or not by_values.contradicts(candidate.key, values[header])
    ]
    worded.sort(key=lambda each: (bool(each[1].doubt), plain(each[0]) in _VAGUE, each[1].rank))
    for header, candidate in worded:
        take(header, candidate.key, candidate.doubt)

    keys_by_values = _KEYS_BY_VALUES.get(layout, {})
    alike = defaultdict(list)
    for header in table.header:
        if header not in matches and set(keys_by_values.values()) - taken:
            described = f"{header} {tags.get(header, '')}"
            alike[by_values.kind_of(described, values[header], settings)].append(header)
    for kind, key in keys_by_values.items():
        if len(alike[kind]) == 1 and key in allowed:  # Of two such columns, either could be it.
            take(alike[kind][0], key, f"its values are {kind}")
    return matches


def _with_own_fields(
    table: Table, columns: Sequence[Column], remembered: dict[str, Match]
) -> dict[str, Match]:
    """An agency's own field is known by its exact name, and never guessed.

    That outranks having left the column out, which may have been before the field was made.
    """
    headers = {folded(header): header for header in reversed(table.header)}
    names = [(column.key, column.title) for column in columns]
    names += [(column.key, alias) for column in columns for alias in column.aliases]
    own: dict[str, Match] = {}
    for key, name in sorted(names, key=lambda pair: not pair[1].endswith(HEADER_SUFFIX)):
        header = headers.get(folded(name))
        if not header or header in own or Match(key) in own.values():
            continue
        if remembered.get(header, Match("")).key in ("", key):
            own[header] = Match(key)
    return {h: match for h, match in remembered.items() if match not in own.values()} | own


def _spelled_out(table: Table, columns: Sequence[Column]) -> Iterator[tuple[str, str]]:
    names = [(column.key, column.title) for column in columns]
    names += [(column.key, alias) for column in columns for alias in column.aliases]
    for simplify in (name_key, plain):
        headers = {simplify(header): header for header in reversed(table.header)}
        for key, name in names:
            if header := headers.get(simplify(name)):
                yield header, key
