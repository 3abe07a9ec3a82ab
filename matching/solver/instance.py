"""A problem as arrays, with the locked cases taken out. Every engine starts from this.

A *unit* is what moves as one: an unlocked case, or the unlocked cases of a cross-reference. A
*choice* gives each unit the index of its affiliate, or `NOWHERE`.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import repeat

import numpy as np

from matching.parties import Case, CaseScore
from matching.problem import Placements, Problem

NOWHERE = -1
# With fewer allowed pairs than this, any step takes only moments to find an answer.
FEW_PAIRS = 2_000


def total(table: np.ndarray, choice: np.ndarray) -> float:
    """The sum of `table[unit, affiliate]` over the placements."""
    placed = np.flatnonzero(choice != NOWHERE)
    return float(table[placed, choice[placed]].sum())


@dataclass(frozen=True)
class Instance:
    problem: Problem
    units: Sequence[Sequence[Case]]
    need: np.ndarray  # [unit, service]; people are service 0
    cases: np.ndarray  # [unit]: how many cases it holds
    value: np.ndarray  # [unit, affiliate]
    allowed: np.ndarray  # [unit, affiliate]
    locked_value: float
    upper: np.ndarray  # [affiliate, service]: what the locks leave; inf if unlimited
    lower: np.ndarray  # [affiliate, service]: what is still to be filled
    least_average: np.ndarray  # [affiliate]; 0 if there is none
    deficit: np.ndarray  # [affiliate]: the people its locked cases lack for that average, or < 0

    @classmethod
    def of(cls, problem: Problem) -> "Instance":
        affiliates, services = problem.affiliates, problem.services
        column = {affiliate.id: index for index, affiliate in enumerate(affiliates)}
        shape = (len(affiliates), len(services))
        units = _units(problem)

        locked_use, locked_cases, locked_value = np.zeros(shape), np.zeros(len(affiliates)), 0.0
        for case_id, place in problem.locks.items():
            if place is not None:
                case = problem.case(case_id)
                locked_use[column[place]] += [case.needs.get(s, 0) for s in services]
                locked_cases[column[place]] += 1
                locked_value += problem.value(case, problem.affiliate(place))

        def table(rows: list[list[float]]) -> np.ndarray:
            return np.array(rows, dtype=float).reshape(len(rows), len(services))

        need = table([[sum(c.needs.get(s, 0) for c in unit) for s in services] for unit in units])
        upper = table([[a.upper.get(s, np.inf) for s in services] for a in affiliates])
        lower = table([[a.lower.get(s, 0) for s in services] for a in affiliates])
        prices = table([[a.prices.get(s, 0) for s in services] for a in affiliates])
        least_average = np.array([float(a.least_average) for a in affiliates])
        room = np.maximum(upper - locked_use, 0)

        scores = _scores(problem, units, column)
        allowed = ~np.isnan(scores)
        for service in range(len(services)):
            allowed &= need[:, [service]] <= room[:, service]
        return cls(
            problem=problem,
            units=units,
            need=need,
            cases=np.array([len(unit) for unit in units], dtype=float),
            value=np.where(allowed, scores - need @ prices.T, 0.0),
            allowed=allowed,
            locked_value=locked_value,
            upper=room,
            lower=np.maximum(lower - locked_use, 0),
            least_average=least_average,
            deficit=np.round(least_average * locked_cases - locked_use[:, 0], 9),
        )

    def table(self, amounts: Mapping[str, Mapping[str, float]]) -> np.ndarray:
        """[unit, affiliate]: its cases' `amounts[case id][affiliate id]`, where it may go."""
        places = [affiliate.id for affiliate in self.problem.affiliates]
        table = np.zeros(self.allowed.shape)
        for row, unit in zip(table, self.units, strict=True):
            for case in unit:
                if amount := amounts.get(case.id):
                    row += np.fromiter(map(amount.get, places, repeat(0)), float, len(places))
        return table * self.allowed

    def waiving_deficits(self, affiliates: Sequence[int]) -> "Instance":
        """These affiliates need not make up for their locked cases' low average size."""
        deficit = self.deficit.copy()
        deficit[list(affiliates)] = np.minimum(deficit[list(affiliates)], 0)
        return replace(self, deficit=deficit)

    def most_cases(self) -> np.ndarray:
        """[affiliate]: the cases that its room can hold at its least average size."""
        ruled = self.least_average > 0
        most = np.full(len(ruled), np.inf)
        most[ruled] = (self.upper[ruled, 0] - self.deficit[ruled]) / self.least_average[ruled]
        return np.floor(most + 1e-7)

    def use(self, choice: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each affiliate's use of each service, and its people beyond the least average."""
        placed = choice != NOWHERE
        use, cases = np.zeros_like(self.upper), np.zeros_like(self.deficit)
        np.add.at(use, choice[placed], self.need[placed])
        np.add.at(cases, choice[placed], self.cases[placed])
        return use, use[:, 0] - self.least_average * cases - self.deficit

    def admits(self, choice: np.ndarray) -> bool:
        placed = np.flatnonzero(choice != NOWHERE)
        use, surplus = self.use(choice)
        return bool(
            self.allowed[placed, choice[placed]].all()
            and (use <= self.upper).all()
            and (use >= self.lower).all()
            and (surplus >= -1e-6).all()
        )

    def choice(self, placements: Placements) -> np.ndarray:
        """Where the placements put each unit, if it is whole and allowed there."""
        column = {affiliate.id: index for index, affiliate in enumerate(self.problem.affiliates)}
        choice = np.full(len(self.units), NOWHERE)
        for index, unit in enumerate(self.units):
            place, *others = {placements.get(case.id) for case in unit}
            if place is not None and not others and self.allowed[index, column[place]]:
                choice[index] = column[place]
        return choice

    def placements(self, choice: np.ndarray) -> dict[str, str | None]:
        placements = dict(self.problem.locks)
        for unit, index in zip(self.units, choice.tolist(), strict=True):
            place = None if index == NOWHERE else self.problem.affiliates[index].id
            placements.update((case.id, place) for case in unit)
        return self.problem.complete(placements)


def _units(problem: Problem) -> list[list[Case]]:
    units: dict[str, list[Case]] = {}
    for case in problem.cases:
        if case.id not in problem.locks:
            units.setdefault(problem.group(case.id)[0].id, []).append(case)
    return list(units.values())


def _scores(problem: Problem, units: list[list[Case]], column: dict[str, int]) -> np.ndarray:
    """[unit, affiliate]: the sum of the case scores, or NaN where the unit may not go."""
    table = np.zeros((len(units), len(column)))
    for row, unit in zip(table, units, strict=True):
        group = problem.group(unit[0].id)
        ties = {case.tied_to for case in group}
        for case in unit:
            scores = case.scores
            if problem.case_score is not CaseScore.SUM and case.member_scores:
                scores = {place: case.score(place, problem.case_score) for place in scores}
            each = np.fromiter(map(scores.get, column, repeat(np.nan)), float, len(column))
            row += each * problem.weights[case.id] if case.id in problem.weights else each
            barred = (case.unmet.keys() - ties) | case.excluded
            if case.tied_to is not None:
                barred |= column.keys() - {case.tied_to}
            if barred:
                row[[column[place] for place in barred]] = np.nan
        if len(unit) < len(group):
            locks = {problem.locks.get(case.id) for case in group}
            row[[index for place, index in column.items() if place not in locks]] = np.nan
    return table
