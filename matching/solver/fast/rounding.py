"""Rounds one affiliate's aggregates to feasible integers that cost least at the current duals."""

from functools import cache

import numpy as np

from matching.solver.fast.master import RestrictedMaster

_REACH = 2  # how far one aggregate may move from its nearest whole number
_TOTAL_REACH = 4
_KINDS_MOVED = 8
_SUGGESTIONS = 3


class Rounding:
    """A snapshot of the master's optimum. Call `lp.price()` before making one."""

    def __init__(self, lp: RestrictedMaster) -> None:
        self.program, self.aggregate, self.value = lp.program, lp.aggregate, lp.value
        self.reduced_profit, self.price = lp.reduced_profit, lp.aggregate_dual
        self.left_out = np.where(lp.program.required, -lp.penalty, -lp.batch_dual)
        self.units = np.repeat(np.arange(len(lp.reduced_profit)), lp.program.count.astype(int))

    def suggest(self, affiliate: int) -> np.ndarray:
        """A few `[suggestion, kind]`, best first; none if no nearby integers are feasible."""
        program, aggregate = self.program, self.aggregate[affiliate]
        nearest = np.rint(aggregate)
        options = nearest[:, None].astype(int) + np.arange(-_REACH, _REACH + 1)
        # Duals hold only near the optimum, so distance from it counts as a small cost too.
        cost = 2 * program.epsilon * np.abs(options - aggregate[:, None]) - self._worth(
            affiliate, options
        )

        step = np.minimum(cost[:, _REACH - 1], cost[:, _REACH + 1]) - cost[:, _REACH]
        kinds = np.argsort(step, kind="stable")[:_KINDS_MOVED]
        moves, as_floats = _moves(len(kinds))
        room = program.limit[affiliate] - program.load[affiliate] @ nearest
        moves = moves[(program.load[affiliate][:, kinds] @ as_floats <= room[:, None]).all(axis=0)]

        cost -= self.price[affiliate][:, None] * options
        kept = np.delete(cost[:, _REACH], kinds).sum()
        total = kept + cost[kinds, moves + _REACH].sum(axis=1)
        best = np.argsort(total, kind="stable")[:_SUGGESTIONS]
        best = best[np.isfinite(total[best])]
        suggestions = np.tile(nearest, (len(best), 1))
        suggestions[:, kinds] += moves[best]
        return suggestions

    def _worth(self, affiliate: int, options: np.ndarray) -> np.ndarray:
        """[kind, option]: what that many units of the kind gain here over their next best place."""
        program, here = self.program, self.reduced_profit[:, affiliate]
        units = self.units[np.isfinite(here[self.units])]
        if len(units) > 1000:
            enough = min(len(units) - 1, 500 + int(self.aggregate[affiliate].sum()))
            units = units[np.argpartition(-here[units], enough)[:enough]]
        elsewhere = self.reduced_profit[units]
        elsewhere[:, affiliate] = self.left_out[units]
        edge = here[units] - np.minimum(elsewhere.max(axis=1), 0)

        order = np.lexsort((-edge, program.kind[units]))
        running = np.concatenate([[0], np.cumsum(edge[order])])
        starts = np.searchsorted(program.kind[units[order]], np.arange(program.kinds + 1))[:, None]
        ends = starts[:-1] + options
        possible = (options >= 0) & (ends <= starts[1:])
        worth = running[np.clip(ends, 0, len(units))] - running[starts[:-1]]
        return np.where(
            possible | (options == np.rint(self.aggregate[affiliate])[:, None]), worth, -np.inf
        )


@cache
def _moves(kinds: int) -> tuple[np.ndarray, np.ndarray]:
    """Every small change to this many aggregates, by rows, and again by columns as floats."""
    steps = np.arange(-_REACH, _REACH + 1)
    moves = np.zeros((1, 0), dtype=int)
    for _ in range(kinds):
        moves = np.column_stack([np.repeat(moves, len(steps), axis=0), np.tile(steps, len(moves))])
        moves = moves[np.abs(moves).sum(axis=1) <= _TOTAL_REACH]
    return moves, np.ascontiguousarray(moves.T, dtype=float)
