"""Columns of words with a fixed set of meanings, and what becomes of a word that Annie lacks."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from annie.files.layouts.cell_values import at_most, single_spaced, spelling_index
from annie.files.layouts.cells import Cells
from annie.files.layouts.interface import Word
from annie.files.tables.faults import BadValue
from annie.vocabulary.languages import ENGLISH
from annie.vocabulary.spelling import plain

# An agency can give these two answers, besides a vocabulary's own meanings.
NOT_KNOWN, AS_WRITTEN = "not_known", "as_written"
LONGEST_WORD = 100


@dataclass(frozen=True, kw_only=True)
class Vocabulary:
    """One kind of word, such as relationships. An agency's answers are stored under its `key`."""

    key: str
    title: str
    described_as: str  # It has its article, as in "a gender".
    meanings: Callable[[], Mapping[str, str]]  # It gives the label of each value.
    # This gives a word's value, "" if the word says "not known", or None if Annie does not know it.
    look_up: Callable[[str], str | None]
    hint: Callable[[str], str] = lambda word: ""  # It states a fact, never a likeness of spelling.
    not_known_label: str = "Not known"
    # If any text can be stored, `keep` tidies it. `kept` then tells the user what that means.
    keep: Callable[[str], str] | None = None
    keep_label: str = "Keep as written"
    kept: str = "It was kept as written."
    needs_answer: bool = False  # An empty cell has a meaning, so it cannot stand in for a word.
    more_answers: Mapping[str, str] = field(default_factory=dict)  # Its parser gives them meaning.

    def answers(self) -> dict[str, str]:
        """Return the label of everything that an agency can say of a word."""
        keep = {AS_WRITTEN: self.keep_label} if self.keep else {}
        return {**self.more_answers, **keep, NOT_KNOWN: self.not_known_label, **self.meanings()}


def word_key(word: str) -> str:
    """What an answer is stored under. Punctuation counts, because -1 is not 1."""
    return single_spaced(word).casefold()


def look_up_in(*spellings: Mapping[str, str]) -> Callable[[str], str | None]:
    """Make a `look_up` from values, each given with its other spellings between commas."""
    known = {key: value for each in spellings for key, value in spelling_index(each).items()}
    return lambda word: known.get(plain(word))


def word_parser(cells: Cells, vocabulary: Vocabulary) -> Callable[[str], str]:
    """Return a parser for `cells.values`, which notes each word that Annie does not know."""
    answered = cells.settings.words.get(vocabulary.key, {})
    allowed = vocabulary.answers() if answered else {}

    def parse(text: str) -> str:
        if (value := vocabulary.look_up(text)) is not None:
            return value
        text = at_most(LONGEST_WORD, text)
        key, hint = word_key(text), vocabulary.hint(text)
        if (answer := answered.get(key, "")) not in allowed:
            cells.meet(Word(vocabulary.key, key, text, hint), _warning(cells, vocabulary))
            return _unanswered(cells, vocabulary, text, hint)
        cells.meet(Word(vocabulary.key, key, text, hint, answer))
        if answer == AS_WRITTEN and vocabulary.keep:
            return vocabulary.keep(text)
        return "" if answer == NOT_KNOWN else answer

    return parse


def _unanswered(cells: Cells, vocabulary: Vocabulary, text: str, hint: str) -> str:
    if vocabulary.keep:
        return vocabulary.keep(text)
    if cells.settings.pass_unknown_words and not vocabulary.needs_answer:
        return ""
    if vocabulary.more_answers:
        raise BadValue(_unknown(vocabulary), "Correct it, or say what it means in an import.")
    meanings = vocabulary.meanings()
    name = "its name in English" if ENGLISH in cells.settings.host_languages else "its usual name"
    known = f"one of: {', '.join(meanings)}" if len(meanings) <= 12 else name
    remedy = f"{hint} Say what it means in an import, or write {known}."
    raise BadValue(_unknown(vocabulary), remedy.strip())


def _warning(cells: Cells, vocabulary: Vocabulary) -> str:
    """Return the warning for an unanswered word, or "" if its rows get an error instead."""
    if vocabulary.keep:
        return f"{_unknown(vocabulary)} {vocabulary.kept}"
    if not cells.settings.pass_unknown_words:
        return ""
    outcome = "Its case was left out." if vocabulary.needs_answer else "It was read as not known."
    return f"{_unknown(vocabulary)} {outcome}"


def _unknown(vocabulary: Vocabulary) -> str:
    return f"This is not {vocabulary.described_as} that Annie knows."
