"""Local search and repair, so that no single move on the board improves the answer."""

from collections.abc import Sequence

import numpy as np

from matching.solver.floors import PairConstraint
from matching.solver.goals import Goal
from matching.solver.instance import NOWHERE, Instance, total

_TIE = 1e-12


def polish(
    instance: Instance,
    earlier: list[Goal],
    choice: np.ndarray,
    board: np.ndarray | None = None,
    min_gain: float = 1e-9,
    rows: Sequence[PairConstraint] = (),
) -> np.ndarray:
    """Place whoever fits, and move whoever gains. Leaving `board` must gain `min_gain`.

    No move breaks one of the `rows`.
    """
    choice = choice.copy()
    board = np.full(len(choice), NOWHERE) if board is None else board
    use, surplus = instance.use(choice)
    spare = np.maximum([total(row.weight, choice) - row.least for row in rows], 0)
    units = np.arange(len(choice))
    queue = np.lexsort(
        [units, *(-goal.weight for goal in earlier[::-1] if goal.weight is not None)]
    )

    # The board's place wins a tie, and a placed unit gives it up only for a real gain.
    value = np.where(instance.allowed, instance.value, -np.inf)
    moved = bool(instance.allowed.any())
    while moved:
        moved = False
        now = np.where(choice == NOWHERE, -np.inf, value[units, choice])
        has_room = instance.need[:, [0]] <= instance.upper[:, 0] - use[:, 0]
        has_room[units[choice != NOWHERE], choice[choice != NOWHERE]] = False
        may_gain = (has_room & instance.allowed & (value >= now[:, None] - _TIE)).any(axis=1)
        for unit in queue[may_gain[queue]]:
            here, home, need = choice[unit], board[unit], instance.need[unit]
            extra = need[0] - instance.least_average * instance.cases[unit]
            fits = (use + need <= instance.upper).all(axis=1) & (surplus + extra >= -1e-6)
            if rows:
                change = np.array([row.weight[unit] for row in rows])
                change = change if here == NOWHERE else change - change[:, [here]]
                fits &= (spare[:, None] + change >= -1e-9).all(axis=0)
            gain = np.where(fits, value[unit], -np.inf)
            if here != NOWHERE:
                underfilled = (use[here] - need < instance.lower[here]).any()
                if underfilled or surplus[here] - extra[here] < -1e-6:
                    continue
                gain -= value[unit, here] + (min_gain if here == home else 1e-9)
                gain[here] = -np.inf
            if home != NOWHERE:
                gain[home] += 1e-9 + _TIE
            there = gain.argmax()
            if gain[there] > (-np.inf if here == NOWHERE else 0):
                if here != NOWHERE:
                    use[here] -= need
                    surplus[here] -= extra[here]
                if rows:
                    spare += change[:, there]
                use[there] += need
                surplus[there] += extra[there]
                choice[unit], moved = there, True
    return choice


def repair(instance: Instance, choice: np.ndarray) -> np.ndarray:
    """Unplace the smallest units wherever there are too many people or too low an average."""
    choice = choice.copy()
    use, surplus = instance.use(choice)
    for unit in np.argsort(instance.need[:, 0] / instance.cases, kind="stable"):
        here, need = choice[unit], instance.need[unit]
        if here != NOWHERE and (surplus[here] < -1e-6 or (use[here] > instance.upper[here]).any()):
            use[here] -= need
            surplus[here] -= need[0] - instance.least_average[here] * instance.cases[unit]
            choice[unit] = NOWHERE
    return choice
