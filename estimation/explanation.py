"""Why a person scores higher or lower at one affiliate than at the others.

What matters to a placement is the affiliate's edge: its log-odds less the others' mean. The edge
for people in general is one factor. Each feature is another: how far the edge moves when the
person's own value is swapped for everyone else's. This works on any model.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from random import Random

import numpy as np

from estimation.catalogue import Feature
from estimation.features import Floats, Values
from estimation.groups import group_names, group_of
from estimation.macro import Macro
from estimation.models import places_of, probability
from estimation.person import Person
from estimation.scorer import Scorer

GENERAL = "affiliate"
_BACKGROUND_SIZE = 64
_LEAST_POINTS = 0.5
_FEW_OUTCOMES = 30


@dataclass(frozen=True)
class Factor:
    """One reason why a person scores differently at an affiliate.

    Attributes
    ----------
    feature
        A key of `FEATURES`, "field:" and the key of a `Field`, or "affiliate" for what holds for
        people in general.
    points
        The rough effect in percentage points. Below zero is worse at this affiliate.
    text
        A sentence for the user.
    """

    feature: str
    points: float
    text: str


@dataclass(frozen=True)
class Explanation:
    """A person's score at one affiliate, and the reasons for it.

    Attributes
    ----------
    probability
        The probability of employment there.
    elsewhere
        The mean over the other affiliates, or None if there are none.
    factors
        The reasons, largest first.
    notes
        Sentences that give reasons for caution.
    """

    probability: float
    elsewhere: float | None
    factors: tuple[Factor, ...]
    notes: tuple[str, ...]


def explain(
    scorer: Scorer,
    person: Person,
    affiliate: str,
    among: Sequence[str],
    *,
    most: int = 3,
    macro: Macro | None = None,
) -> Explanation:
    """Explain why a person scores higher or lower at one affiliate than at the others.

    Parameters
    ----------
    scorer
        The scorer whose score is explained.
    person
        The person who is scored.
    affiliate
        The affiliate's key. Sentences call it "here".
    among
        The affiliates to compare it with, which may include itself.
    most
        The most factors to give.
    macro
        Newer months of the economic series.

    Returns
    -------
    Explanation
        The explanation, without factors of less than half a point.
    """
    others = [other for other in among if other != affiliate]
    here, *rest = scorer.probabilities([person], [affiliate, *others], macro=macro)[0].tolist()
    elsewhere = sum(rest) / len(rest) if rest else None
    if not person.working_age:
        return Explanation(here, elsewhere, (), ("Only people of working age are scored.",))
    factors = _factors(scorer, scorer.values([person], macro), affiliate, others) if others else []
    factors = [factor for factor in factors if abs(factor.points) >= _LEAST_POINTS]
    factors.sort(key=lambda factor: -abs(factor.points))
    notes = _notes(scorer, person, affiliate)
    if others and not factors:
        notes.insert(0, "Nothing sets this affiliate apart from the others for this person.")
    return Explanation(here, elsewhere, tuple(factors[:most]), tuple(notes))


def _factors(scorer: Scorer, own: Values, affiliate: str, others: list[str]) -> list[Factor]:
    places = places_of([affiliate, *others], scorer.named)
    features, wording = scorer.design.catalogue.features, scorer.design.catalogue.wording

    def log_odds(swapped: Values) -> Floats:
        values = {name: np.repeat(value, _BACKGROUND_SIZE) for name, value in own.items()} | swapped
        return scorer.model.log_odds(scorer.design.matrix(values))[:, places].mean(axis=0)

    def edge(found: Floats) -> float:
        return float(found[0] - found[1:].mean())

    # Each feature is shuffled separately, or the background would rise in all of them at once.
    typical = {
        feature: scorer.profile.typical(
            feature, _BACKGROUND_SIZE, gaps=_has_gap_term(features[feature])
        )[Random(feature).sample(range(_BACKGROUND_SIZE), _BACKGROUND_SIZE)]
        for feature in scorer.profile.counts
    }
    found = log_odds({})
    between = probability(np.linspace(found[0], found[1:].mean(), 9))
    points_per_unit = 100 * float((between * (1 - between)).mean())

    points = edge(log_odds(typical)) * points_per_unit
    often = "more" if points > 0 else "less"
    did = wording.were("have found work")
    text = f"People in general {did} {often} often here than at the other affiliates."
    factors = [Factor(GENERAL, round(points, 1), text)]
    for feature, background in typical.items():
        declared = features[feature]
        if _has_gap_term(declared) or not np.isnan(own[feature][0]):
            points = (edge(found) - edge(log_odds({feature: background}))) * points_per_unit
            who = group_names(declared)[group_of(declared, own[feature])[0]]
            fit = "especially" if points > 0 else "less"
            text = f"This affiliate seems {fit} suited to {who}."
            key = f"field:{declared.own}" if declared.own else feature
            factors.append(Factor(key, round(points, 1), text))
    return factors


def _has_gap_term(feature: Feature) -> bool:
    return any(term.of_gaps for term in feature.terms.values())


def _notes(scorer: Scorer, person: Person, affiliate: str) -> list[str]:
    notes = []
    outcomes = scorer.profile.outcomes.get(affiliate, 0)
    if not scorer.tells_affiliates_apart:
        notes.append("This scorer has not shown that it tells affiliates apart better than chance.")
    if affiliate in scorer.set_aside:
        notes.append("Outcomes are reported unevenly here, so they do not set this score apart.")
    elif outcomes == 0:
        notes.append("No outcomes are known here, so the score comes from other affiliates.")
    elif scorer.named and affiliate not in scorer.named:
        notes.append("This scorer gives all the smaller affiliates, like this one, the same score.")
    elif outcomes < _FEW_OUTCOMES:
        known = "1 outcome is" if outcomes == 1 else f"{outcomes} outcomes are"
        notes.append(f"Only {known} known here, so the score leans on the other affiliates.")
    if not person.free:
        notes.append("The scorer learned from free cases. Relatives nearby may change the chances.")
    return notes
