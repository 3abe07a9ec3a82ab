"""How a placement differs from the baseline: how surely, for whom, and where.

Gains count only the cases that both place, so that leaving a family out is never a gain or a loss.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from matching.backtest.year import Year
from matching.parties import Case, ProblemError
from matching.problem import Placements

# Case id → affiliate id → the expected number employed.
Scores = Mapping[str, Mapping[str, float]]

_SAME = 1e-9


def share_of(part: float, whole: float) -> float | None:
    return part / whole if whole else None


def gain_interval(
    year: Year, placements: Placements, score_sets: Iterable[Scores], *, level: float = 0.95
) -> dict[str, Any]:
    """The gain in people employed under each set of scores, with their mean and interval.

    It is honest only if the sets were fitted on other families than the scores that chose the
    placement. With the chooser's own replicates it is the paper's appendix E.
    """
    import numpy as np

    if not 0 < level < 1:
        raise ProblemError(f"The interval's level must be between 0 and 1, not {level}.")
    moves = list(_moves(year, placements))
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
    return {
        "cases": len(moves),
        "level": level,
        "baseline": baseline,
        "gain": gain,
        "low": low,
        "high": high,
        "share": share_of(gain, baseline),
        "share_low": share_of(low, baseline),
        "share_high": share_of(high, baseline),
        "covers_zero": low - _SAME <= 0 <= high + _SAME,
        "gains": gains,
    }


def who_gains(
    year: Year, placements: Placements, groups: Mapping[str, str | Sequence[str]] | None = None
) -> list[dict[str, Any]]:
    """A row for each group. By default the groups are quarters by baseline prospects.

    `groups` gives a case one label, or one for each working-age member in the order of its
    `member_scores`. A case without member scores counts as one, and one without a label not at all.
    """
    pairs: dict[str, list[tuple[float, float]]] = defaultdict(list)
    if groups is None:
        ranked = sorted(_all_chances(year, placements), key=lambda pair: pair[0])
        names = ("Weakest quarter", "Second quarter", "Third quarter", "Strongest quarter")
        for rank, pair in enumerate(ranked):
            pairs[names[4 * rank // len(ranked)]].append(pair)
    else:
        for case, before, after in _moves(year, placements):
            if (given := groups.get(case.id)) is None:
                continue
            chances = _chances(case, before, after)
            labels = [given] * len(chances) if isinstance(given, str) else given
            if len(labels) != len(chances):
                raise ProblemError(
                    f"Case {case.name} has {len(chances)} scored members and {len(labels)} labels."
                )
            for label, pair in zip(labels, chances, strict=True):
                pairs[label].append(pair)
        pairs = dict(sorted(pairs.items()))
    return [_group_row(label, members) for label, members in pairs.items()]


def distribution(year: Year, placements: Placements) -> dict[str, list[float]]:
    """Each working-age member's chance, or each case's score without members', in rising order."""
    pairs = _all_chances(year, placements)
    return {"before": sorted(b for b, _ in pairs), "after": sorted(a for _, a in pairs)}


def by_affiliate(year: Year, placements: Placements) -> list[dict[str, Any]]:
    """Employment and case size at each affiliate, before and after."""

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


def _moves(year: Year, placements: Placements) -> Iterator[tuple[Case, str, str]]:
    placements = year.problem.complete(placements)
    for case in year.problem.cases:
        if (before := year.baseline[case.id]) and (after := placements[case.id]):
            yield case, before, after


def _score(scores: Scores, case: Case, place: str) -> float:
    try:
        return float(scores[case.id][place])
    except KeyError:
        raise ProblemError(f"A set of scores lacks case {case.name} at {place}.") from None


def _chances(case: Case, before: str, after: str) -> list[tuple[float, float]]:
    if before in case.member_scores and after in case.member_scores:
        return list(zip(case.member_scores[before], case.member_scores[after], strict=True))
    return [(case.score(before), case.score(after))]


def _all_chances(year: Year, placements: Placements) -> list[tuple[float, float]]:
    return [pair for move in _moves(year, placements) for pair in _chances(*move)]


def _group_row(label: str, pairs: Sequence[tuple[float, float]]) -> dict[str, Any]:
    before, after = sum(b for b, _ in pairs), sum(a for _, a in pairs)
    return {
        "group": label,
        "count": len(pairs),
        "before": before / len(pairs),
        "after": after / len(pairs),
        "gain": share_of(after - before, before),
        "better_off": sum(a > b + _SAME for b, a in pairs),
        "worse_off": sum(a < b - _SAME for b, a in pairs),
    }
