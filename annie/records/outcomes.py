"""The yes-or-no outcomes that an agency follows, and the answers to them. No Django."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any, Protocol

# This is the key of the first kind, which every agency has.
EMPLOYED = "employed"
YES, NO, MOVED_AWAY, NOT_LEARNED = "yes", "no", "moved_away", "not_learned"
ANSWERS = {YES: "Yes", NO: "No", MOVED_AWAY: "Moved away", NOT_LEARNED: "Could not be learned"}
_AS_BOOL: dict[str | None, bool] = {YES: True, NO: False}
_YEAR = 365


@dataclass(frozen=True, slots=True)
class Outcome:
    """One kind of outcome, and the words that pages use for it."""

    key: str = EMPLOYED
    wording: str = "employed"  # It completes "Was each adult ...".
    days: int = 90
    asked_from: date | None = None  # It never falls due for those who arrived before this day.
    # If this is true, moving away is the outcome's "no", so it is not an answer of its own.
    about_staying: bool = False
    retired: bool = False
    chosen: bool = False  # New scorers learn it.

    def __str__(self) -> str:
        return self.name

    @property
    def is_first(self) -> bool:
        return self.key == EMPLOYED

    @property
    def horizon(self) -> str:
        years, rest = divmod(self.days, _YEAR)
        if rest:
            return "1 day" if self.days == 1 else f"{self.days} days"
        return "a year" if years == 1 else f"{years} years"

    @property
    def name(self) -> str:
        return f"{self.wording[:1].upper()}{self.wording[1:]} at {self.horizon}"

    @property
    def own_words(self) -> str:
        """As "still living there at a year". It is empty for employment, as scorers expect."""
        return "" if self.is_first else f"{self.wording} at {self.horizon}"

    @property
    def state(self) -> str:
        """Completes "adults predicted to be ..."."""
        return self.own_words or "in work"

    @property
    def counted(self) -> str:
        """Completes "the expected number ..."."""
        return self.own_words or "employed"

    @property
    def after_arrival(self) -> str:
        return f"{'in work' if self.is_first else self.wording} {self.horizon} after arrival"

    @property
    def chance_of(self) -> str:
        """Completes "the chance of ..."."""
        return "work" if self.is_first else f"being {self.own_words}"

    @property
    def did(self) -> str:
        """Completes "those who ..."."""
        return "found work" if self.is_first else f"were {self.own_words}"

    @property
    def answers(self) -> dict[str, str]:
        """The label of each answer that can be given."""
        labels = ANSWERS | ({YES: "Employed", NO: "Not employed"} if self.is_first else {})
        if self.about_staying:
            del labels[MOVED_AWAY]
        return labels

    def due_on(self, arrived_on: date) -> date:
        return arrived_on + timedelta(days=self.days)

    def is_asked_of(self, arrived_on: date) -> bool:
        return not self.retired and arrived_on >= (self.asked_from or date.min)


class Answered(Protocol):
    """A member, stored or as a record.

    `employed` holds the first kind's yes or no, as the API and files always have. `other_outcomes`
    holds every other answer, by its kind's key. Use `answers_of` and `answer_fields` for both.
    """

    @property
    def employed(self) -> bool | None: ...

    @property
    def other_outcomes(self) -> Mapping[str, str]: ...


def answers_of(member: Answered) -> dict[str, str]:
    """Return every answer that is recorded, by its kind's key."""
    first = as_answer(member.employed)
    return {**member.other_outcomes, **({EMPLOYED: first} if first else {})}


def answer_fields(answers: Mapping[str, str | None]) -> dict[str, Any]:
    """Return the fields of a member that hold these answers."""
    employed = yes_or_no(answers.get(EMPLOYED))
    others = {key: answer for key, answer in answers.items() if answer}
    if employed is not None:
        del others[EMPLOYED]
    return {"employed": employed, "other_outcomes": others}


def as_answer(given: bool | str | None) -> str | None:
    return (YES if given else NO) if isinstance(given, bool) else given


def yes_or_no(answer: str | None) -> bool | None:
    """What scorers and reports count. "Moved away" and "could not be learned" are never a no."""
    return _AS_BOOL.get(answer)
