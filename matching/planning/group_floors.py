"""What each group must still score to end the year on its floor."""

from collections.abc import Mapping, Sequence

import numpy as np

from matching.groups import Group, GroupResult
from matching.parties import Case
from matching.solver.instance import Instance

# This is in standard deviations of what the floor will ask for the later families.
_MARGIN = 0.4


class YearFloors:
    """The groups with a floor, over the units of a round and of the examples of later cases.

    `examples` holds those examples by the id of the recent case that each one copies.
    """

    def __init__(
        self,
        year: Instance,
        groups: Sequence[Group],
        examples: Mapping[str, Case],
        recent: Sequence[Group],
        so_far: Sequence[GroupResult],
    ) -> None:
        self.groups = [group for group in groups if group.floor]
        self.scores = np.zeros((len(self.groups), *year.allowed.shape))
        self._due = np.zeros((len(self.groups), len(year.units)))
        self._owed = np.zeros(len(self.groups))
        problem = year.problem
        earlier: dict[tuple[str, str], list[str]] = {}
        for group in recent:
            earlier.setdefault((group.column, group.name), []).extend(group.case_ids)
        fared = {(past.column, past.group): past for past in so_far}
        for index, group in enumerate(self.groups):
            key, floor = (group.column, group.name), group.floor
            copied = {*group.case_ids, *earlier.get(key, ())} & examples.keys()
            ids = {*group.case_ids, *(examples[case_id].id for case_id in copied)}
            self.scores[index] = year.table({c: problem.case(c).scores for c in ids})
            self._due[index] = [
                floor * sum(problem.lottery(case.id) for case in unit if case.id in ids)
                for unit in year.units
            ]
            if past := fared.get(key):
                self._owed[index] = floor * past.lottery - past.expected_employed
            for case_id, place in problem.locks.items():
                if case_id in ids:
                    score = problem.case(case_id).score(place) if place else 0
                    self._owed[index] += floor * problem.lottery(case_id) - score

    def needed(self, counts: np.ndarray, later: np.ndarray) -> np.ndarray:
        """[group]: the score that it needs from here on, given so many of each unit.

        A group that is steered exactly to its floor misses it every other year. So it aims higher,
        by a margin that shrinks with the number of `later` families still to come.
        """
        spread = np.sqrt(self._due**2 @ (counts * later))
        return self._owed + self._due @ counts + _MARGIN * spread
