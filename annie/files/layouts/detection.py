"""Telling which kind of import a table is, for a user who has not said."""

import re
from collections.abc import Mapping

from annie.files.layouts.affiliate_names import affiliate_key, names_by_key
from annie.files.layouts.affiliates import AFFILIATES, CONTACT_COLUMNS, SUPPORTS
from annie.files.layouts.arrivals.layout import ARRIVALS
from annie.files.layouts.capacities import CAPACITIES
from annie.files.layouts.capacity_columns import PEOPLE
from annie.files.layouts.headers.by_values import sample
from annie.files.layouts.history import HISTORY
from annie.files.layouts.interface import Settings
from annie.files.layouts.outcomes import OUTCOMES
from annie.files.layouts.ranks import CHOICE
from annie.files.layouts.scores import SCORES
from annie.files.layouts.travel import TRAVEL
from annie.files.layouts.wishes import WISHES
from annie.files.tables import Table, is_missing, read_table
from annie.vocabulary.spelling import plain

# Only a file of cases has these columns.
_OF_PEOPLE = frozenset(
    [
        "relationship",
        "sex",
        "birth_date",
        "birth_year",
        "age",
        "education",
        "adults",
        "children",
        "tied_to",
        "pool",
        "allocated_on",
    ]
)
_OF_CASES = _OF_PEOPLE | {"nationality", "language", "size", "condition", "urgency", "english"}
# A travel notice may say this much about who is on the flight.
_OF_PASSENGERS = {"size", "adults", "children", "relationship", "sex", "birth_date", "age"}


def detect_file_kind(
    content: bytes, name: str = "", settings: Settings | None = None
) -> str | None:
    """Open a file of any kind, and give `detect_kind` of its table. Raises `BadFile`."""
    expect = [header for each in (ARRIVALS, AFFILIATES, CAPACITIES) for header in each.headers()]
    expect += [column.title for column in TRAVEL.fixed_columns]
    return detect_kind(read_table(content, name, expect=expect), settings)


def detect_kind(table: Table, settings: Settings | None = None) -> str | None:
    """Return the key of the table's layout, or None if Annie cannot tell.

    With the agency's affiliates in `settings`, capacities for new offices count as affiliates,
    because that import adds the offices too.
    """
    settings = settings or Settings()
    matches = ARRIVALS.recognise(table, settings)
    found = {match.key: header for header, match in matches.items() if match.key}
    has_case = "case" in found and not matches[found["case"]].doubt
    has_people = bool(_OF_PEOPLE.intersection(found))
    if has_case and _is_travel(table, found, settings):
        return TRAVEL.key
    if not has_people and (kind := _kind_of_offices(table, settings)) and not has_case:
        return kind
    if has_case or ("case" in found and _OF_CASES.intersection(found)):
        return _kind_of_cases(table, found, settings)
    return ARRIVALS.key if has_people and len(_OF_CASES.intersection(found)) > 2 else None


def _is_travel(table: Table, found: Mapping[str, str], settings: Settings) -> bool:
    travel = {key: plain(header) for header, key in TRAVEL.guess(table, settings).items()}
    described = (_OF_CASES | {"employed"}).intersection(found)
    if "day" not in travel or described - _OF_PASSENGERS:
        return False
    if described:
        return "flight" in travel
    # An arrival date by itself records an arrival, which is a file of cases.
    says_travel = bool({"travel", "flight", "landing", "eta"} & set(travel["day"].split()))
    return (
        says_travel
        or bool(travel.keys() & {"flight", "time"})
        or "airport" in travel.get("airport", "")
    )


def _kind_of_cases(table: Table, found: Mapping[str, str], settings: Settings) -> str | None:
    def filled(key: str) -> list[bool]:
        cells = table.column(table.header.index(found[key])) if key in found else [""]
        return [not is_missing(cell) for cell in cells]

    described = _OF_CASES.intersection(found) - {"size"}
    has_outcomes = any(any(filled(each.key)) for each in settings.outcomes)
    if described and has_outcomes and all(filled("arrived_on") + filled("affiliate")):
        return HISTORY.key
    # Outcomes may say who each person is, but nothing that a placement needs.
    if has_outcomes and "affiliate" not in found:
        described -= {"birth_date", "sex", "relationship"}
    if described:
        return ARRIVALS.key
    if any(each.key in found for each in settings.outcomes):
        return OUTCOMES.key
    known = names_by_key(settings.affiliates or {})
    others = [at for at, header in enumerate(table.header) if header not in found.values()]
    if _names_ranks(table, settings):
        return WISHES.key
    if at_affiliates := [at for at in others if affiliate_key(table.header[at]) in known]:
        return WISHES.key if _holds_ranks(table, at_affiliates) else SCORES.key
    if sum(_holds_fractions(sample(table, at)) for at in others) > max(1, len(others) / 2):
        return SCORES.key
    return ARRIVALS.key if len(found) > 1 else None


def _kind_of_offices(table: Table, settings: Settings) -> str | None:
    offices = {key: header for header, key in AFFILIATES.guess(table, settings).items()}
    figures = {key: header for header, key in CAPACITIES.guess(table, settings).items()}
    if not (header := offices.get("name") or figures.get("affiliate")):
        return None
    has_capacity = any(key.endswith(PEOPLE) for key in offices)
    if plain(header) == "name" and not (
        has_capacity or offices.keys() & {"single_parents", "large_families"}
    ):
        return None  # A list of people may have names, languages and email addresses too.
    described = offices.keys() & {"spellings", *SUPPORTS, *(each.key for each in CONTACT_COLUMNS)}
    if described:
        return AFFILIATES.key
    if not any(key.endswith(PEOPLE) for key in figures):
        return AFFILIATES.key if len(table.header) == 1 else None
    names = [affiliate_key(name) for name in table.column(table.header.index(header))]
    new = settings.affiliates is not None and set(names) - set(names_by_key(settings.affiliates))
    once_each = len(set(names)) == len(names)
    return AFFILIATES.key if new and once_each and has_capacity else CAPACITIES.key


def _names_ranks(table: Table, settings: Settings) -> bool:
    """Whether it has a column for each choice, or a row for each wish."""
    keys = set(WISHES.guess(table, settings).values())
    return {"affiliate", "rank"} <= keys or any(key.startswith(CHOICE) for key in keys)


def _holds_ranks(table: Table, positions: list[int]) -> bool:
    """Ranks, unlike scores, have no fractions, and most cases have a 1."""
    rows = [
        [re.sub(r"[.,]0+$", "", row.cells[at]) for at in positions if not is_missing(row.cells[at])]
        for row in table.rows
    ]
    filled = list(filter(None, rows))
    if any(re.search(r"\d[.,]\d", cell) for row in filled for cell in row):
        return False
    # Zeros and ones alone say where a case can go.
    if {cell for row in filled for cell in row} == {"0", "1"}:
        return False
    return 2 * sum("1" in row or "1st" in row for row in filled) > len(filled)


def _holds_fractions(values: list[str]) -> bool:
    parts = [value.replace(",", ".").partition(".") for value in values]
    numbers = all((whole + fraction).isdecimal() for whole, _, fraction in parts)
    return numbers and any(fraction for _, _, fraction in parts)
