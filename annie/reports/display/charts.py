"""The geometry of charts. Widths are percentages, so text keeps its size on any screen."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

_TOP, _FOOT = 10, 170  # of the plot, in pixels
_MOST_LABELS = 12


@dataclass(frozen=True)
class Pair:
    first: str
    second: str


def pairs(values: Sequence[tuple[float | None, float | None]]) -> list[Pair | None]:
    """Turn pairs of values into percentage widths, on one scale that starts at zero."""
    most = max((value for pair in values for value in pair if value), default=1)
    return [
        None if a is None or b is None else Pair(css_percent(a / most), css_percent(b / most))
        for a, b in values
    ]


def css_percent(share: float) -> str:
    return f"{100 * share:.2f}%"


def round_step(span: float, most_steps: int) -> float:
    """The least of 1, 2, 5, 10 and so on that covers the span in so many steps."""
    rough = span / most_steps or 1
    unit = 10.0 ** math.floor(math.log10(rough))
    return next(unit * n for n in (1, 2, 5, 10) if unit * n >= rough * (1 - 1e-9))


def histogram(*series: Sequence[float]) -> list[list[float]]:
    """A row for each bin: where it starts and ends, and each series' count."""
    values = [value for each in series for value in each]
    if not values:
        return []
    step = round_step(max(max(values) - min(values), 0.01), 20)
    counts = [Counter(math.floor(value / step + 1e-9) for value in each) for each in series]
    used = [index for each in counts for index in each]
    return [
        [round(index * step, 9), round((index + 1) * step, 9), *(each[index] for each in counts)]
        for index in range(min(used), max(used) + 1)
    ]


def columns(
    labels: Sequence[str],
    hollow: Sequence[float],
    solid: Sequence[float],
    *,
    stacked: bool = False,
    bins: bool = False,
) -> dict[str, Any]:
    """Two series of counts, told apart by fill. The label of one of `bins` is at its start."""
    tallest = [a + b if stacked else max(a, b) for a, b in zip(hollow, solid, strict=True)]
    most = max([1, *tallest])
    step = max(1, round(round_step(most, 5)))
    top = step * math.ceil(most / step)
    slot = 1 / max(1, len(labels))

    def level(value: float) -> float:
        return _FOOT - (_FOOT - _TOP) * value / top

    def bar(style: str, left: float, width: float, base: float, value: float) -> dict[str, str]:
        return {
            "style": style,
            "x": css_percent(left * slot),
            "width": css_percent(width * slot),
            "y": f"{level(base + value):.1f}",
            "height": f"{_FOOT - level(value):.1f}",
        }

    width, hollow_at, solid_at = (0.7, 0.15, 0.15) if stacked else (0.38, 0.1, 0.52)
    bars = []
    for index, (first, second) in enumerate(zip(hollow, solid, strict=True)):
        if first:
            bars.append(bar("hollow", index + hollow_at, width, stacked * second, first))
        if second:
            bars.append(bar("solid", index + solid_at, width, 0, second))
    every = math.ceil(len(labels) / _MOST_LABELS * (1.5 if bins else 1)) or 1
    return {
        "bars": bars,
        "ticks": [{"y": f"{level(n):.1f}", "text": f"{n:,}"} for n in range(0, top + 1, step)],
        "labels": [
            {"x": css_percent((index + (0 if bins else 0.5)) * slot), "text": text}
            for index, text in list(enumerate(labels))[::every]
        ],
    }


def interval(low: float, value: float, high: float) -> dict[str, str]:
    """Position an interval's marks on a scale that includes zero and leaves room for labels."""
    start, end = min(0, low), max(0, high)
    span = end - start or 1
    marks = {"low": low, "value": value, "high": high, "zero": 0}
    return {name: css_percent(0.1 + 0.8 * (mark - start) / span) for name, mark in marks.items()}
