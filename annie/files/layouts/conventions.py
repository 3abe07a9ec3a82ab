"""Deciding, for a whole column, between two ways of writing: dates and country codes."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from annie.files.layouts.cells import Cells
from annie.files.layouts.interface import Choice, Question
from annie.files.tables.faults import quoted


@dataclass(frozen=True)
class Convention:
    topic: str
    question: str
    labels: Mapping[str, str]  # There are always two options.
    least_proofs: int  # With no other evidence, it takes this many distinct values to decide.
    usual: str = "usual in the agency export"  # This is the reason given for what is assumed.


@dataclass(frozen=True)
class Evidence:
    """Different values of one column, each as (row index, text)."""

    proofs: Mapping[str, list[tuple[int, str]]]  # Each fits only the option it is under.
    undecided: list[tuple[int, str]]  # These mean something different under each option.


def decide(
    cells: Cells,
    convention: Convention,
    key: str,
    evidence: Evidence,
    *,
    others: Collection[str] = (),
    habit: str | None = None,
    assumed: str | None = None,
    told: str | None = None,
) -> str | None:
    """The option for a column, noted as a choice. None if it needs none, or the user is asked.

    The user's answer comes first, then the column's own values, the options proven by the file's
    `others` columns, the agency's `habit`, and last what is `assumed` of the layout. Values
    that go against the habit are asked about. `told` is an answer given under another topic.
    """
    if not evidence.undecided and not any(evidence.proofs.values()):
        return None
    name = f"{convention.topic}:{key}"
    answers = cells.settings.answers
    answer = answers.get(name) or answers.get(convention.topic) or told
    against_habit = False
    if answer in convention.labels:
        option, reason = answer, "you said so"
    elif any(evidence.proofs.values()):
        option, reason = _from_values(cells, convention, key, evidence, habit, assumed)
        against_habit = habit is not None and option is None
    elif len(others) == 1:
        option, reason = next(iter(others)), "as in the file's other columns"
    elif habit:
        option, reason = habit, "the agency's setting"
    else:
        option, reason = assumed, convention.usual

    if option:
        cells.choices.append(
            Choice(name, cells.header(key), option, convention.labels[option], reason)
        )
    elif evidence.undecided or against_habit:
        question, examples = convention.question, evidence.undecided
        if habit and against_habit:
            examples = next(found for each, found in evidence.proofs.items() if each != habit)
            question = f"The agency's setting is {convention.labels[habit]}, which does not fit."
        index, text = examples[0]
        options = tuple(convention.labels.items())
        place = cells.header(key), cells.row_number(index), text
        cells.questions.append(Question(name, *place, question, options))
    return option


def _from_values(
    cells: Cells,
    convention: Convention,
    key: str,
    evidence: Evidence,
    habit: str | None,
    assumed: str | None,
) -> tuple[str | None, str]:
    proofs, expected = evidence.proofs, habit or assumed
    option, rival = sorted(proofs, key=lambda each: (-len(proofs[each]), each != expected))
    lead = len(proofs[option]) - len(proofs[rival])
    index, text = proofs[option][0]
    reason = f"{quoted(text)} in row {cells.row_number(index)} shows it"
    if option == expected:
        return option, reason
    if habit:
        return None, ""
    # One value may be a typing mistake, and must not turn a whole column round.
    if lead < (2 if expected else convention.least_proofs):
        return (None, "") if evidence.undecided or proofs[rival] else (option, reason)
    if expected and evidence.undecided:
        labels = convention.labels
        message = f"The column was read as {labels[option]}, not the usual {labels[expected]}."
        cells.warn(index, key, f"{message} This value makes sense no other way.")
    return option, reason
