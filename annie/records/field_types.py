"""The types of field that a member can have. Each knows how to check and to word its values.

The agency's own fields, in `own_fields.py`, use these types on cases and affiliates too.
Other modules choose by type: `files/layouts/arrivals/parsing.py` and `own_columns.py` a parser,
`fields/form_fields.py` a form field, and `api/serializers/cases.py` a serializer field.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any

from annie.vocabulary.countries import country_name

MAX_AGE = 120
LARGEST_NUMBER = 10**12  # Excel and JavaScript keep such a number exactly, with its pennies.
SEPARATOR = ";"  # This stands between several choices in one cell.
_UNSTORABLE = re.compile(r"[\x00\ud800-\udfff]")  # JSON can carry these, and no database can.


@dataclass(frozen=True, kw_only=True)
class MemberField:
    """One plain value of a member, and what files, pages and the API call it."""

    name: str  # This is its name on the record and the model, in the API and on the trail.
    label: str  # Forms, the case page and the case export use this.
    noun: str  # Import previews and the trail use this within a sentence.
    headers: tuple[str, ...]  # Annie writes the first in files, and recognises them all.
    file_help: str
    example: str
    api_help: str | None = None
    unknown: str | None = ""  # This is stored when nothing is recorded.
    value_labels: Mapping[str, str] = field(default_factory=dict)
    table_column: bool = True  # If this is false, the case page places the field by hand.
    # Many agencies never use such a field. A file of cases has its column only when someone has
    # a value, and an API request that leaves it out keeps what is stored.
    occasional: bool = False

    def error(self, value: Any, today: date) -> str | None:
        """Return why a recorded value cannot be stored, or None if it can."""
        return None

    def display(self, value: Any) -> Any:
        """Return the value as a person reads it."""
        return self.value_labels.get(value, value)


@dataclass(frozen=True, kw_only=True)
class Text(MemberField):
    max_length: int
    described_as: str = "plain text"

    def error(self, value: str, today: date) -> str | None:
        if isinstance(value, str) and is_plain_text(value, self.max_length):
            return None
        limit = f"at most {self.max_length} characters"
        return f"the {self.noun} must be {self.described_as} of {limit}"


@dataclass(frozen=True, kw_only=True)
class OneOf(MemberField):
    """`choices` gives each stored value, `unknown` included, with its other spellings in files.

    If they are `ranked`, lowest first, a person's rows may differ and the highest counts.
    """

    choices: Mapping[str, str]
    described_as: str  # It has its article, as in "a gender".
    ranked: bool = False

    def error(self, value: str, today: date) -> str | None:
        if isinstance(value, str) and value in self.choices:
            return None
        *most, last = words = [word for word in self.choices if word]
        few = 1 < len(words) <= 3
        allowed = f"{', '.join(most)} or {last}" if few else f"one of {', '.join(words)}"
        return f"the {self.described_as.partition(' ')[2]} must be {allowed}"


class SeveralOf(OneOf):
    """A list of some of the `choices`."""

    def error(self, value: Any, today: date) -> str | None:
        if isinstance(value, list) and all(isinstance(v, str) and v in self.choices for v in value):
            return None
        return f"the {self.noun} must be a list from {', '.join(self.choices)}"

    def display(self, value: list[str]) -> str:
        labels = (label for key, label in self.value_labels.items() if key in value)
        return f"{SEPARATOR} ".join(labels)


class Number(MemberField):
    """A whole or decimal number."""

    def error(self, value: Any, today: date) -> str | None:
        fits = type(value) in (int, float) and abs(value) <= LARGEST_NUMBER
        return None if fits else f"the {self.noun} must be a number of at most 12 digits"

    def display(self, value: float) -> str:
        # A number of four digits may be a year, so it has no separator.
        return format(Decimal(str(value)), ",f" if abs(value) >= 10_000 else "f")


class Country(MemberField):
    """An ISO 3166 alpha-3 code."""

    def error(self, value: str, today: date) -> str | None:
        known = country_name(value) != value
        return None if known else f"the {self.noun} must be a three-letter ISO code"

    def display(self, value: str) -> str:
        return country_name(value)


@dataclass(frozen=True, kw_only=True)
class PastDate(MemberField):
    """A day in the member's life so far."""

    unknown: None = None

    def error(self, value: date, today: date) -> str | None:
        if value > today:
            return f"the {self.noun} is in the future"
        too_old = today.year - value.year > MAX_AGE
        return f"the {self.noun} is over {MAX_AGE} years ago" if too_old else None


@dataclass(frozen=True, kw_only=True)
class WholeNumber(MemberField):
    lowest: int
    highest: int
    unknown: None = None

    def error(self, value: int, today: date) -> str | None:
        fits = self.lowest <= value <= self.highest
        return None if fits else f"the {self.noun} must be from {self.lowest} to {self.highest}"


@dataclass(frozen=True, kw_only=True)
class PastYear(WholeNumber):
    """A year of the member's life so far."""

    lowest: int = 1900
    highest: int = 9999

    def error(self, value: int, today: date) -> str | None:
        fits = 0 <= today.year - value <= MAX_AGE
        return None if fits else f"the {self.noun} must be within the last {MAX_AGE} years"


@dataclass(frozen=True, kw_only=True)
class YesNo(MemberField):
    unknown: None = None

    def error(self, value: Any, today: date) -> str | None:
        return None if isinstance(value, bool) else f"the {self.noun} must be yes or no"

    def display(self, value: bool | None) -> str:
        return yes_no(value)


def yes_no(answer: bool | None) -> str:
    return {True: "Yes", False: "No", None: ""}[answer]


def is_plain_text(text: str, max_length: int) -> bool:
    fits = 0 < len(text) <= max_length and text == text.strip()
    return fits and not _UNSTORABLE.search(text)
