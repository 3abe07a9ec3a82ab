"""A column for each kind of outcome, in files of cases and of outcomes."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from annie.files.layouts.arrivals import codes
from annie.files.layouts.arrivals.columns import EMPLOYED
from annie.files.layouts.cells import Cells
from annie.files.layouts.interface import Column, Settings
from annie.files.layouts.words import word_parser
from annie.files.tables import Cell
from annie.files.tables.faults import BadValue, quoted
from annie.records.outcomes import ANSWERS, Answered, Outcome, answers_of, yes_or_no


def outcome_column(outcome: Outcome) -> Column:
    others = [label for key, label in outcome.answers.items() if yes_or_no(key) is None]
    help = (
        f"Y, N, {' or '.join(others)}, {outcome.horizon} after arrival. Empty is unknown, not no."
    )
    column = EMPLOYED if outcome.is_first else Column(outcome.key, outcome.name)
    return replace(column, help=help)


def with_outcome_columns(
    columns: Iterable[Column], settings: Settings | None
) -> tuple[Column, ...]:
    """Put the agency's kinds where "Employed" stands. Of several, no single one is required."""
    outcomes = (settings or Settings()).outcomes
    result: list[Column] = []
    for column in columns:
        if column.key != EMPLOYED.key:
            result.append(column)
            continue
        required = column.required and len(outcomes) == 1
        result += (
            replace(outcome_column(each), required=required, example=column.example)
            for each in outcomes
        )
    return tuple(result)


def require_an_outcome(cells: Cells) -> None:
    outcomes = cells.settings.outcomes
    if not any(each.key in cells for each in outcomes):
        titles = " or ".join(quoted(outcome_column(each).title) for each in outcomes)
        remedy = "Add one, or say which of the file's columns holds it."
        cells.errors.append(cells.table.header_fault("", f"There is no column {titles}.", remedy))


def read_answers(cells: Cells) -> dict[str, list[str | None]]:
    """Return each kind's column of answers, by its key."""
    return {
        each.key: cells.values(each.key, _parser(cells, each)) for each in cells.settings.outcomes
    }


def answer_cells(member: Answered) -> dict[str, Cell]:
    return {
        key: ANSWERS[answer] if yes_or_no(answer) is None else yes_or_no(answer)
        for key, answer in answers_of(member).items()
    }


def _parser(cells: Cells, outcome: Outcome) -> Callable[[str], str | None]:
    read = word_parser(cells, codes.OUTCOMES if outcome.is_first else codes.OWN_OUTCOMES)
    allowed = outcome.answers

    def parse(text: str) -> str | None:
        if (answer := read(text)) and answer not in allowed:
            message = f"{quoted(outcome.name)} asks whether people stayed."
            raise BadValue(message, "Write N for someone who had left by then.")
        return answer or None

    return parse
