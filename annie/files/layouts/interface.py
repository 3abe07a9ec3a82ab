"""What goes into reading a file, and what comes out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Generic, TypeVar

from annie.files.tables import Fault
from annie.files.tables.dates import DateOrder
from annie.records.host_languages import DEFAULT_HOST_LANGUAGES
from annie.records.outcomes import Outcome
from annie.records.own_fields import OwnField
from annie.vocabulary.countries import Scheme

Record = TypeVar("Record")


@dataclass(frozen=True, slots=True)
class Column:
    key: str
    title: str
    aliases: tuple[str, ...] = ()
    required: bool = False
    help: str = ""
    example: str = ""


@dataclass(frozen=True, kw_only=True)
class Settings:
    """What the agency and the user bring to a file."""

    # These two settings of the agency decide what a file leaves open.
    date_order: DateOrder | None = None
    country_scheme: Scheme | None = None
    # What the user said of this file, by `Question.key`. It outranks the file's own evidence.
    # The keys "dates" and "countries" answer for every column.
    answers: Mapping[str, str] = field(default_factory=dict)
    # With no setting or answer, the agency export's headers are taken to imply its conventions.
    trust_export_headers: bool = False
    # Each affiliate's other spellings, by its name. None accepts any name.
    affiliates: Mapping[str, Sequence[str]] | None = None
    locations: Mapping[str, str] = field(default_factory=dict)  # "City, region" by affiliate.
    services: Sequence[str] = ()  # These are the counted services other than people.
    own_fields: Sequence[OwnField] = ()  # Those that are retired have no column.
    outcomes: Sequence[Outcome] = (Outcome(),)  # Each has a column.
    keeps_names: bool = False  # Without this, names and contact details are left out.
    host_languages: tuple[str, ...] = DEFAULT_HOST_LANGUAGES  # Each has a column.
    fiscal_year: int | None = None  # It is used for capacities that name no year.
    # What the agency has said that words mean: by vocabulary, the answer for each `Word.key`.
    words: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    # If this is set, an unanswered word that cannot be stored is a warning, and not an error.
    pass_unknown_words: bool = False
    today: date = field(default_factory=date.today)


@dataclass(frozen=True, slots=True)
class Choice:
    """A decision about how to read the file, to be shown to the user."""

    key: str  # It is a key of `Settings.answers`, or else "encoding" or "sheet" for `open`.
    column: str
    value: str
    label: str
    reason: str

    def __str__(self) -> str:
        return f"{self.column or self.key.capitalize()}: {self.label} ({self.reason})."


@dataclass(frozen=True, slots=True)
class Question:
    """Something that the file leaves open. Put the answer in `Settings.answers`."""

    key: str
    column: str
    row: int
    value: str
    text: str
    options: tuple[tuple[str, str], ...]  # (answer, label)


@dataclass(frozen=True, slots=True)
class Word:
    """A word that Annie does not know by itself. Put its meaning in `Settings.words`."""

    vocabulary: str
    key: str
    text: str  # This is how the file first writes it.
    hint: str = ""
    answer: str = ""  # It is empty until the agency has said what the word means.
    column: str = ""  # The column and row are those where it is first met.
    row: int = 0
    count: int = 0  # This many cells hold it.


@dataclass(frozen=True, slots=True)
class Sourced(Generic[Record]):
    record: Record
    rows: tuple[int, ...]  # of the file


@dataclass(frozen=True, kw_only=True)
class Reading(Generic[Record]):
    """Entries are the sound records only, and there are none while a question is open."""

    file: str
    entries: tuple[Sourced[Record], ...]
    columns: frozenset[str]  # The file has these columns, and says nothing about the others.
    errors: tuple[Fault, ...]
    warnings: tuple[Fault, ...]
    choices: tuple[Choice, ...]
    questions: tuple[Question, ...]
    unknown_affiliates: Mapping[str, str]  # Each has the nearest known name, or "".
    words: tuple[Word, ...] = ()
    # An import sets these to the agency's fields as they would be, with those that it adds.
    own_fields: Sequence[OwnField] | None = None

    @property
    def ok(self) -> bool:
        return not self.errors and not self.questions

    @property
    def records(self) -> list[Record]:
        return [entry.record for entry in self.entries]

    def obstacles(self) -> list[Fault]:
        """Return errors and open questions as faults, for callers that cannot ask a user."""
        unanswered = [
            Fault(
                file=self.file,
                row=question.row,
                column=question.column,
                value=question.value,
                message=question.text,
                remedy=f"Choose {' or '.join(f'{a} ({label})' for a, label in question.options)}.",
            )
            for question in self.questions
        ]
        return [*unanswered, *self.errors]
