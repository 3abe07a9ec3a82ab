"""A mapped table while it is being read, with all that is found out about it on the way."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from annie.files.layouts.interface import Choice, Question, Record, Settings, Sourced, Word
from annie.files.tables import Fault, Table, is_missing
from annie.files.tables.faults import BadValue
from annie.files.tables.numbers import decimal_mark, parse_number

Value = TypeVar("Value")

_SPREADSHEET_ERRORS = frozenset(
    {"#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!", "#UNCALCULATED!"}
)
LARGEST_COUNT = 1_000_000


class Cells:
    """A table's cells, with columns named by key and rows by their index in `table.rows`."""

    def __init__(self, table: Table, positions: Mapping[str, int], settings: Settings) -> None:
        self.table, self.positions, self.settings = table, positions, settings
        self.errors: list[Fault] = []
        self.warnings: list[Fault] = []
        self.choices: list[Choice] = []
        self.questions: list[Question] = []
        self.unknown_affiliates: dict[str, str] = {}
        self.words: dict[tuple[str, str], Word] = {}
        self._word_warnings: dict[tuple[str, str], str] = {}
        self._met: dict[tuple[str, str], Word] = {}  # These are in the cell that is being parsed.
        self._spoiled_rows: set[int] = set()
        self._first_rows: dict[str, dict[str, int]] = {}

    def __contains__(self, key: str) -> bool:
        return key in self.positions

    def header(self, key: str) -> str:
        return self.table.header[self.positions[key]]

    def row_number(self, index: int) -> int:
        return self.table.rows[index].number

    def texts(self, key: str) -> list[str]:
        """A column as written; an absent one is empty."""
        if key not in self:
            return [""] * len(self.table.rows)
        return self.table.column(self.positions[key])

    def distinct(self, key: str) -> dict[str, int]:
        """Each different cell of a column, with the first row that has it."""
        if key not in self._first_rows:
            first = self._first_rows[key] = {}
            for index, text in enumerate(self.texts(key)):
                first.setdefault(text, index)
        return self._first_rows[key]

    def values(
        self,
        key: str,
        parse: Callable[[str], Value | None],
        *,
        needed: bool = False,
        missing: Callable[[str], bool] = is_missing,
    ) -> list[Value | None]:
        """Parse a column, reading each distinct text once. Empty and faulty cells give None."""
        known: dict[str, Value | None] = {}
        bad: dict[str, BadValue] = {}
        met: dict[str, list[Word]] = {}
        for text in self.distinct(key):
            if text in _SPREADSHEET_ERRORS:
                remedy = "Mend or recalculate the formula in your spreadsheet, and save again."
                bad[text] = BadValue("A formula here has no result.", remedy)
            elif not missing(text):
                try:
                    known[text] = parse(text)
                except BadValue as problem:
                    bad[text] = problem
                if self._met:
                    met[text], self._met = list(self._met.values()), {}
            elif needed:
                bad[text] = BadValue(
                    "Every row needs a value here.", "Fill it in, or delete the row."
                )
        texts = self.texts(key)
        if met:
            self._count_words(key, met, Counter(texts))
        if bad:
            for index, text in enumerate(texts):
                if why := bad.get(text):
                    self.error(index, key, why.message, why.remedy)
        return list(map(known.get, texts))

    def meet(self, word: Word, warning: str = "") -> None:
        """Note an unknown word from within a parser, so that `values` counts its cells."""
        self._met.setdefault((word.vocabulary, word.key), word)
        if warning:
            self._word_warnings[word.vocabulary, word.key] = warning

    def word_warnings(self) -> Iterator[Fault]:
        """Yield one warning for each unanswered word, however many cells and columns hold it."""
        for name, word in self.words.items():
            if warning := self._word_warnings.get(name):
                count = "1 cell has it" if word.count == 1 else f"{word.count:,} cells have it"
                yield Fault(
                    file=self.table.name,
                    row=word.row,
                    column=word.column,
                    value=word.text,
                    message=f"{warning} {count}.",
                    remedy=f"{word.hint} Correct it, or say what it means in an import.".strip(),
                )

    def _count_words(self, key: str, met: Mapping[str, list[Word]], counts: Counter[str]) -> None:
        for text, words in met.items():
            row = self.row_number(self.distinct(key)[text])
            for word in words:
                name = word.vocabulary, word.key
                first = self.words.get(name) or replace(word, column=self.header(key), row=row)
                self.words[name] = replace(first, count=first.count + counts[text])

    def decimal_mark(self, keys: Iterable[str]) -> str:
        texts = {text for key in keys for text in self.distinct(key)}
        return decimal_mark(texts, self.table.delimiter)

    def counts(self, key: str, *, needed: bool = False) -> list[int | None]:
        """A column of whole numbers, from 0 up."""
        mark = self.decimal_mark([key])

        def count(text: str) -> int:
            number = int(parse_number(text, mark, whole=True))
            if not 0 <= number <= LARGEST_COUNT:
                raise BadValue(f"This is not from 0 to {LARGEST_COUNT:,}.", "Correct the number.")
            return number

        return self.values(key, count, needed=needed)

    def error(self, index: int, key: str, message: str, remedy: str) -> None:
        self.errors.append(self._fault(index, key, message, remedy))
        self._spoiled_rows.add(self.row_number(index))

    def warn(self, index: int, key: str, message: str, remedy: str = "") -> None:
        self.warnings.append(self._fault(index, key, message, remedy))

    def has_error(self, index: int) -> bool:
        return self.row_number(index) in self._spoiled_rows

    def is_sound(self, entry: Sourced[Any]) -> bool:
        return self._spoiled_rows.isdisjoint(entry.rows)

    def once_each(
        self,
        records: Iterable[tuple[int, Record]],
        identity: Callable[[Record], Hashable],
        key: str,
        what: str,
    ) -> Iterator[Sourced[Record]]:
        """An exact repeat is skipped with a warning; one that differs is an error."""
        seen: dict[Hashable, tuple[Record, list[int]]] = {}
        for index, record in records:
            first, rows = seen.setdefault(identity(record), (record, []))
            if rows and record == first:
                self.warn(index, key, f"This repeats row {rows[0]}, and was counted once.")
            elif rows:
                message = f"Row {rows[0]} says something else about the same {what}."
                self.error(index, key, message, "Keep only the right one.")
            rows.append(self.row_number(index))
        return (Sourced(record, tuple(rows)) for record, rows in seen.values())

    def _fault(self, index: int, key: str, message: str, remedy: str) -> Fault:
        return self.table.fault(self.table.rows[index], self.positions.get(key), message, remedy)
