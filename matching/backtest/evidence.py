"""How a placement differs from the baseline: how surely, for whom, and where.

A total gain counts only the cases that both place, so that it measures the choice of affiliate.
Groups count everyone, with no chance of work where they are unplaced, so that a group which is
left out shows as losing.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from matching.backtest.year import Year
from matching.parties import Case, ProblemError
from matching.problem import Placements

# Case id → affiliate id → the expected number employed.
Scores = Mapping[str, Mapping[str, float]]

_SAME = 1e-9
_QUARTERS = ("Weakest quarter", "Second quarter", "Third quarter", "Strongest quarter")


class _Member(NamedTuple):
    """A working-age member, or a whole case that has no member scores."""

    prospects: float
    before: float
    after: float
    unplaced_before: bool
    unplaced_after: bool


def share_of(part: float, whole: float) -> float | None:
    return part / whole if whole else None


def gain_interval(
    year: Year, placements: Placements, score_sets: Iterable[Scores], *, level: float = 0.95
) -> dict[str, Any]:
    """Compute the gain in people employed under several sets of scores, with an interval.

    With the replicates of the scorer that chose the placements, this is the paper's appendix E, and
    overstates the gain. With those of a scorer fitted on other families it understates it.
    `honest_gain` corrects both.

    Parameters
    ----------
    year
        The year, with its baseline.
    placements
        The placements to compare with the baseline.
    score_sets
        Sets of scores, each as `scores[case id][affiliate id]`.
    level
        The interval's coverage.

    Returns
    -------
    dict[str, Any]
        The mean `gain` and `baseline`, the interval's `low`, `high` and `level`, and `covers_zero`.
        `share`, `share_low` and `share_high` are relative to the baseline. `cases` counts those
        that both place, and `gains` has each set's gain.

    Raises
    ------
    ProblemError
        If the level is not between 0 and 1, there are fewer than two sets, a score is missing, or
        the placements name an unknown case or affiliate.
    """
    import numpy as np

    require_level(level)
    moves = list(moves_of(year, placements))
    totals = [
        (
            sum(_score(scores, case, before) for case, before, _ in moves),
            sum(_score(scores, case, after) for case, _, after in moves),
        )
        for scores in score_sets
    ]
    if len(totals) < 2:
        raise ProblemError("An interval needs at least two sets of scores.")
    gains = [after - before for before, after in totals]
    baseline, gain = float(np.mean([before for before, _ in totals])), float(np.mean(gains))
    # Weibull's positions keep the stated coverage when the sets are few.
    low, high = np.quantile(gains, [0.5 - level / 2, 0.5 + level / 2], method="weibull").tolist()
    return {**gain_summary(len(moves), level, baseline, gain, low, high), "gains": gains}


def require_level(level: float) -> None:
    if not 0 < level < 1:
        raise ProblemError(f"The interval's level must be between 0 and 1, not {level}.")


def gain_summary(
    cases: int, level: float, baseline: float, gain: float, low: float, high: float
) -> dict[str, Any]:
    return {
        "cases": cases,
        "level": level,
        "baseline": baseline,
        "gain": gain,
        "low": low,
        "high": high,
        "share": share_of(gain, baseline),
        "share_low": share_of(low, baseline),
        "share_high": share_of(high, baseline),
        "covers_zero": low - _SAME <= 0 <= high + _SAME,
    }


def who_gains(
    year: Year, placements: Placements, groups: Mapping[str, str | Sequence[str]] | None = None
) -> list[dict[str, Any]]:
    """Compare each group's chances of work with its chances at the baseline.

    Parameters
    ----------
    year
        The year, with its baseline.
    placements
        The placements to compare with the baseline.
    groups
        By case id, one label, or one for each working-age member in the order of `member_scores`. A
        case without member scores counts as one member, and a case without a label is left out. By
        default the groups are quarters by a member's mean score over the affiliates, weighted by
        capacity. The score at the baseline would not do, since whoever was unlucky there gains from
        any other placement.

    Returns
    -------
    list[dict[str, Any]]
        A row for each `group`: its `count`, its mean chance `before` and `after`, the relative
        `gain`, and the numbers `better_off`, `worse_off`, `unplaced_before` and `unplaced_after`.

    Raises
    ------
    ProblemError
        If a case has the wrong number of labels, or the placements name an unknown case or
        affiliate.
    """
    grouped: dict[str, list[_Member]] = defaultdict(list)
    if groups is None:
        ranked = sorted(_everyone(year, placements), key=lambda member: member.prospects)
        for rank, member in enumerate(ranked):
            grouped[_QUARTERS[4 * rank // len(ranked)]].append(member)
    else:
        for case, members in _members_by_case(year, placements):
            if (given := groups.get(case.id)) is None:
                continue
            labels = [given] * len(members) if isinstance(given, str) else given
            if len(labels) != len(members):
                raise ProblemError(
                    f"Case {case.name} has {len(members)} scored members and {len(labels)} labels."
                )
            for label, member in zip(labels, members, strict=True):
                grouped[label].append(member)
        grouped = dict(sorted(grouped.items()))
    return [_group_row(label, members) for label, members in grouped.items()]


def distribution(year: Year, placements: Placements) -> dict[str, list[float]]:
    """List everyone's chance of work, at the baseline and under the placements.

    Parameters
    ----------
    year
        The year, with its baseline.
    placements
        The placements to compare with the baseline.

    Returns
    -------
    dict[str, list[float]]
        Under `before` and `after`, each working-age member's chance in rising order. A case without
        member scores gives its own score, and anyone unplaced has zero.

    Raises
    ------
    ProblemError
        If the placements name an unknown case or affiliate.
    """
    members = _everyone(year, placements)
    return {"before": sorted(m.before for m in members), "after": sorted(m.after for m in members)}


def by_affiliate(year: Year, placements: Placements) -> list[dict[str, Any]]:
    """Compare employment and case sizes at each affiliate with the baseline.

    Parameters
    ----------
    year
        The year, with its baseline.
    placements
        The placements to compare with the baseline.

    Returns
    -------
    list[dict[str, Any]]
        A row for each `affiliate`, with its `name`. Its `before` and `after` each hold `cases`,
        `people`, `sizes`, `average_size`, `expected_employed` and `employment_rate`.
    """

    def side(chosen: Placements, place: str) -> dict[str, Any]:
        cases = [case for case in year.problem.cases if chosen.get(case.id) == place]
        members = [score for case in cases for score in case.member_scores.get(place, ())]
        people = sum(case.size for case in cases)
        return {
            "cases": len(cases),
            "people": people,
            "sizes": sorted(case.size for case in cases),
            "average_size": share_of(people, len(cases)),
            "expected_employed": sum(case.score(place) for case in cases),
            "employment_rate": share_of(sum(members), len(members)),
        }

    return [
        {
            "affiliate": a.id,
            "name": a.name,
            "before": side(year.baseline, a.id),
            "after": side(placements, a.id),
        }
        for a in year.problem.affiliates
    ]


def moves_of(year: Year, placements: Placements) -> Iterator[tuple[Case, str, str]]:
    """Each case that both place, with its affiliate before and after."""
    placements = year.problem.complete(placements)
    for case in year.problem.cases:
        if (before := year.baseline[case.id]) and (after := placements[case.id]):
            yield case, before, after


def _score(scores: Scores, case: Case, place: str) -> float:
    try:
        return float(scores[case.id][place])
    except KeyError:
        raise ProblemError(f"A set of scores lacks case {case.name} at {place}.") from None


def _members_by_case(year: Year, placements: Placements) -> Iterator[tuple[Case, list[_Member]]]:
    placements, capacity = year.problem.complete(placements), year.capacity
    for case in year.problem.cases:
        before, after = year.baseline[case.id], placements[case.id]
        chances = case.member_scores
        if not chances or any(place and place not in chances for place in (before, after)):
            chances = {place: (score,) for place, score in case.scores.items()}
        nothing = (0.0,) * len(next(iter(chances.values()), (0.0,)))
        weights = [capacity.get(place, 0) for place in chances]
        prospects = [
            sum(w * chance for w, chance in zip(weights, own, strict=True)) / (sum(weights) or 1)
            for own in zip(*chances.values(), strict=True)
        ]
        sides = (chances.get(place or "", nothing) for place in (before, after))
        rows = zip(prospects or nothing, *sides, strict=True)
        yield case, [_Member(mean, b, a, before is None, after is None) for mean, b, a in rows]


def _everyone(year: Year, placements: Placements) -> list[_Member]:
    return [member for _, members in _members_by_case(year, placements) for member in members]


def _group_row(label: str, members: Sequence[_Member]) -> dict[str, Any]:
    before, after = sum(m.before for m in members), sum(m.after for m in members)
    return {
        "group": label,
        "count": len(members),
        "before": before / len(members),
        "after": after / len(members),
        "gain": share_of(after - before, before),
        "better_off": sum(m.after > m.before + _SAME for m in members),
        "worse_off": sum(m.after < m.before - _SAME for m in members),
        "unplaced_before": sum(m.unplaced_before for m in members),
        "unplaced_after": sum(m.unplaced_after for m in members),
    }
