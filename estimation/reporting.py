"""Do affiliates record outcomes about equally often?

One that leaves out people who found no work looks better than it is, and one that leaves out those
who did looks worse. The history cannot say which it was, so an affiliate whose share of missing
outcomes stands apart is set aside: its record is not compared with the others'.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from statistics import median_low
from typing import Any, Self

import numpy as np
from scipy.special import chdtri, ndtri, rel_entr

from estimation.features import families
from estimation.models import places_of
from estimation.person import Person
from estimation.wording import Wording

_FALSE_ALARMS = 0.01
# A smaller gap in the share missing can move a share in work by a few points at most.
_LEAST_GAP = 0.08
# One or two families that moved away say nothing of an affiliate's habits.
_LEAST_FAMILIES = 3
# Once a strict test has shown unevenness, this z-score is enough to single out an affiliate.
_SUGGESTIVE = 2.0
# An affiliate or a group picked out of many must pass these z-scores against each outcome alone.
_ALONE_FOR_ONE, _ALONE_FOR_A_GROUP = 2.8, 5.0
# With a smaller share of the adults, the best reporters are the exception and not the standard.
_LEAST_STANDARD = 0.2
_MISSING, _NOT_EMPLOYED, _EMPLOYED = range(3)
_KINDS = {None: _MISSING, False: _NOT_EMPLOYED, True: _EMPLOYED}


@dataclass(frozen=True)
class Reporting:
    """Counts are of adults in free cases whose outcome is due, by affiliate."""

    due: Counter[str]
    missing: Counter[str]
    set_aside: tuple[str, ...]

    @classmethod
    def of(cls, everyone: Sequence[Person], today: date | None, outcome_days: int) -> Self:
        adults = [p for p in everyone if p.free and p.working_age and p.affiliate]
        due = _due(adults, today, timedelta(days=outcome_days))
        missing = Counter(person.affiliate for person in due if person.employed is None)
        # Years from which nobody has an outcome favour no affiliate.
        years = {_year(person) for person in due if person.employed is not None}
        compared = [person for person in due if _year(person) in years]
        set_aside = _OutcomeCounts(compared).uneven() if missing and compared else ()
        return cls(Counter(person.affiliate for person in due), missing, set_aside)

    def rows(self) -> list[dict[str, Any]]:
        """Plain JSON, with the largest share missing first."""
        return [
            {
                "affiliate": key,
                "due": self.due[key],
                "missing": self.missing[key],
                "set_aside": key in self.set_aside,
            }
            for key in sorted(self.due, key=lambda key: (-self._share([key]), key))
        ]

    def finding(self, names: Mapping[str, str], wording: Wording) -> str:
        """Names the affiliates that are set aside, of which there must be some."""
        usual = self._share(self.due.keys() - self.set_aside)
        listed: dict[str, list[str]] = {"more": [], "less": []}
        for key in sorted(self.set_aside, key=lambda key: -self._share([key])):
            listed["more" if self._share([key]) > usual else "less"].append(
                f"{names.get(key, key)} ({self.missing[key]:,} of {self.due[key]:,})"
            )
        where = ", and ".join(
            f"{how} often at {', '.join(each)}" for how, each in listed.items() if each
        )
        did_not, did = wording.were("found no work", negated=True), wording.were("did")
        return (
            f"Outcomes that are due are missing {where}. Elsewhere {usual:.0%} are missing. "
            f"Leaving out people who {did_not} makes an affiliate look better than it is, and "
            f"leaving out those who {did} makes it look worse."
        )

    def _share(self, keys: Iterable[str]) -> float:
        missing, due = np.sum([(self.missing[key], self.due[key]) for key in keys], axis=0)
        return float(missing / due)


def _due(adults: Sequence[Person], today: date | None, wait: timedelta) -> list[Person]:
    known = [person for person in adults if person.employed is not None]
    last = today - wait if today else _last_day_due(adults, known, wait)
    # No arrival date means "still to come", unless the affiliate gives outcomes without one.
    undated = {person.affiliate for person in known if not person.arrived_on}
    return [
        person
        for person in adults
        if (person.arrived_on or person.affiliate in undated) and (person.day or last) <= last
    ]


def _last_day_due(adults: Sequence[Person], known: Sequence[Person], wait: timedelta) -> date:
    """A file does not say when it was written, and it lacks whatever has fallen due since."""
    now = date.today()  # noqa: DTZ011
    written = max((p.day for p in adults if p.day and p.day <= now), default=now)
    # A single cohort has no later arrivals, but its outcomes show that its time has come.
    return max(written - wait, median_low([p.day for p in known if p.day] or [date.min]))


def _year(person: Person) -> int:
    return person.day.year if person.day else 0


class _OutcomeCounts:
    """Adults by affiliate, year of arrival and kind of outcome. Affiliates go by their index."""

    def __init__(self, due: Sequence[Person]) -> None:
        self.keys = sorted({person.affiliate for person in due})
        place, family = places_of([person.affiliate for person in due], self.keys), families(due)
        _, year = np.unique(list(map(_year, due)), return_inverse=True)
        kind = np.array([_KINDS[person.employed] for person in due])
        self.counts = np.zeros((len(self.keys), year.max() + 1, len(_KINDS)))
        np.add.at(self.counts, (place, year, kind), 1)

        missing = kind == _MISSING
        self.families_missing = Counter(
            dict(zip(family[missing], place[missing], strict=True)).values()
        )
        self.shares = np.bincount(place, missing) / np.bincount(place)
        # Relatives tend to go missing together, so each adult is worth less than one observation.
        residual = missing - self.shares[place]
        together, apart = (np.bincount(family, residual) ** 2).sum(), (residual**2).sum()
        self.design_effect = max(1.0, together / apart) if apart else 1.0

    def uneven(self) -> tuple[str, ...]:
        remaining = np.argsort(self.shares, kind="stable").tolist()
        # The worst gaps can hide lesser ones, so the rest are looked at again.
        while (
            0
            < len(outlying := self._outlying_group(remaining) or self._outliers(remaining))
            < len(remaining)
        ):
            remaining = [each for each in remaining if each not in outlying]
        return tuple(key for index, key in enumerate(self.keys) if index not in remaining)

    def _outlying_group(self, remaining: list[int]) -> list[int]:
        """Many poor reporters hide one another, so the best division into two is tried first."""
        cuts = [
            (self._excess(remaining[split:], remaining[:split], _ALONE_FOR_A_GROUP), split)
            for split in range(1, len(remaining))
        ]
        excess, split = max(cuts, default=(0.0, 0))
        # Scheffé's bound holds for any division, even one that is chosen after looking.
        if not excess or excess**2 < chdtri(len(remaining) - 1, _FALSE_ALARMS / 2):
            return []
        better, worse = remaining[:split], remaining[split:]
        if self.counts[better].sum() < _LEAST_STANDARD * self.counts[remaining].sum():
            return [each for each in better if self._excess(worse, [each]) > _SUGGESTIVE]
        return [each for each in worse if self._excess([each], better) > _SUGGESTIVE]

    def _outliers(self, remaining: list[int]) -> list[int]:
        bound = -ndtri(_FALSE_ALARMS / 2 / len(remaining))
        return [
            one
            for one in remaining
            if self._excess([one], [k for k in remaining if k != one], _ALONE_FOR_ONE) > bound
        ]

    def _excess(
        self, these: list[int], others: list[int], least_alone: float = _SUGGESTIVE
    ) -> float:
        """In standard errors, how much more is missing at these. Zero if it does not matter."""
        if sum(self.families_missing[each] for each in these) < _LEAST_FAMILIES:
            return 0.0
        gap, excess = self._against(these, others, [_NOT_EMPLOYED, _EMPLOYED])
        # If all leave out the same part of one outcome, more is missing wherever that outcome is
        # common. That is even reporting, and shows as no excess beside that outcome alone.
        alone = (self._against(these, others, [kind])[1] for kind in (_NOT_EMPLOYED, _EMPLOYED))
        return excess if gap >= _LEAST_GAP and min(alone) > least_alone else 0.0

    def _against(
        self, these: list[int], others: list[int], known: list[int]
    ) -> tuple[float, float]:
        """The gap in the share missing, year for year, and its likelihood ratio as a z-score."""
        here, there = (self.counts[each].sum(axis=0) for each in (these, others))
        adults_here, adults_there = (c[:, [_MISSING, *known]].sum(axis=1) for c in (here, there))
        sizes = np.array([adults_here.sum(), adults_there.sum()])
        if not sizes.all():
            return 0.0, 0.0
        # A year in which the others had nobody takes their share over all years.
        overall = there[:, _MISSING].sum() / sizes[1]
        by_year = np.where(adults_there, there[:, _MISSING] / adults_there.clip(1), overall)
        shares = np.array([here[:, _MISSING].sum(), adults_here @ by_year]) / sizes[0]
        if (gap := float(shares[0] - shares[1])) <= 1e-9:
            return 0.0, 0.0
        pooled = shares @ sizes / sizes.sum()
        deviance = 2 * sizes @ (rel_entr(shares, pooled) + rel_entr(1 - shares, 1 - pooled))
        return gap, float(np.sqrt(max(deviance, 0) / self.design_effect))
