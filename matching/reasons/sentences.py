"""A reason in words that an officer could repeat.

They are in the past tense, so that they stay true of a decision after the board has moved on. They
name no other case, no group and no service, any of which could tell something personal.
"""

from matching.parties import CaseScore
from matching.reasons.kinds import Reason, ReasonKind, WhyNot
from matching.reasons.moves import ROUNDING, Family
from matching.wording import choice, listed

_FOR_HERE = {
    ReasonKind.TIE: "The family is tied to {here}, so no other affiliate was considered.",
    ReasonKind.LOCK: "The case was locked at {here}, so no other affiliate was considered.",
    ReasonKind.CROSS_REFERENCE: (
        "The family must settle with a cross-referenced case, which was tied or locked to {here}."
    ),
    ReasonKind.AGAINST_RULES: "Placing this family at {here} breaks a rule.",
    ReasonKind.ONLY_PLACE: "{here} was the only affiliate that could take {family}.",
    ReasonKind.ONLY_ROOM: (
        "Once the other cases were placed, only {here} could still take {family}."
    ),
    ReasonKind.BEST_SCORE: "{here} gave {family} the best predicted {chance}{among}.",
    ReasonKind.EQUAL_SCORES: (
        "{here} was one of several affiliates that could take {family}, and no prediction "
        "favoured one over another."
    ),
    ReasonKind.WISH: "{here} was {wished}.",
    ReasonKind.SCORE_OVER_WISH: (
        "{here} gave {family} a better predicted {chance} than {other}, which was {other_wished}."
    ),
    ReasonKind.CASE_SCORE: "The round counted {counted}, and by that {here} did at least as well.",
    ReasonKind.SAVES_PLACES: (
        "{here} was chosen to save scarcer places for families who come later in the year."
    ),
    ReasonKind.NEEDS_ARRIVALS: (
        "{here} was chosen because it needed more arrivals to reach its aim for the year."
    ),
    ReasonKind.LEAST_FILL: "{here} needed {family} to reach the least number that it must take.",
    ReasonKind.AVERAGE_SIZE: "{here} needed {family} to keep its average case size high enough.",
    ReasonKind.GROUP_FLOOR: (
        "{here} was needed so that families like this one get their fair share of the predicted "
        "{chance}."
    ),
    ReasonKind.SMALL_DIFFERENCE: (
        "{here} gave {family} almost the best predicted {chance} among the affiliates that could "
        "take {them}."
    ),
    ReasonKind.UNEXPLAINED: "No single reason favours {here} for {family}.",
}
_BEST_AT_PRICES = (
    "{here} was the best choice for {family} once scarce places were saved for later families."
)
_SLIGHT = 0.05  # For one adult, this is five points of chance.
_AGAINST = {
    WhyNot.EXCLUDED: "{family} must be kept from it",
    WhyNot.UNSUPPORTED: "{family} would have had no support there for {unmet}",
    WhyNot.AVERAGE_SIZE: "its average case size would have fallen too low",
    WhyNot.NO_PLACES: "it had too few places for {family} in this round",
    WhyNot.FULL: "it had too little room left",
    WhyNot.FULL_OF_FIXED: "its places were needed by families who had to be there",
    WhyNot.FULL_TO_PLACE_ALL: (
        "it was full, and there were too few suitable places free to move others out"
    ),
    WhyNot.FULL_FOR_SCORES: (
        "it was full, and moving others out would have cost them at least as much as {family} "
        "gained"
    ),
    WhyNot.FULL_FOR_WISHES: (
        "it was full, and making room would have gone against another family's wish"
    ),
    WhyNot.FULL_FOR_GROUP: (
        "it was full, and its places helped a group of families towards its fair share"
    ),
    WhyNot.FULL_FOR_YEAR: (
        "it was full, and moving others out would have gained nothing over the whole year"
    ),
}
_OUTWEIGHED = {
    ReasonKind.SCORE_OVER_WISH: (
        "{other} had room, but wishes are met only while the round keeps most of its predicted "
        "{chance}."
    ),
    ReasonKind.SAVES_PLACES: (
        "{other} had room and {offered}, but later families were expected to gain more from "
        "its places."
    ),
    ReasonKind.NEEDS_ARRIVALS: (
        "{other} had room and {offered}, but the need at {here} weighed more."
    ),
    ReasonKind.SMALL_DIFFERENCE: "{other} was ahead by too little to matter.",
    ReasonKind.UNEXPLAINED: "{other} had room and {offered}.",
}
_COUNTED = {
    CaseScore.MAX: "only the adult with the best chance",
    CaseScore.MIN: "only the adult with the weakest chance",
    CaseScore.MEAN: "the average of the adults' chances",
}


def sentences_for(reason: Reason, family: Family, chance_of: str) -> tuple[str, ...]:
    problem, here, other = family.problem, family.here, reason.alternative_id
    alone, chance = len(family.cases) == 1, f"chance of {chance_of}"
    them = "it" if alone else "them"
    scores = (family.score(each.id) for each in problem.affiliates)
    beaten = reason.kind is ReasonKind.BEST_SCORE and max(scores) > family.score(here) + ROUNDING
    words = {
        "here": problem.affiliate(here).name,
        "family": "this family" if alone else "these cross-referenced families",
        "them": them,
        "chance": chance,
        "among": f" among the affiliates that could take {them}" if beaten else "",
        "wished": _wished(family, here),
        "counted": _COUNTED.get(problem.case_score, ""),
    }
    patterns = [_FOR_HERE[reason.kind]]
    if reason.kind is ReasonKind.SAVES_PLACES and not family.wishes:
        best = max(map(family.value, family.rivals)) <= family.value(here) + ROUNDING
        patterns = [_BEST_AT_PRICES] if best else patterns
    if other and reason.why_not:
        unmet = (name for case in family.cases for name in case.unmet.get(other, ()))
        words |= {
            "other": problem.affiliate(other).name,
            "other_wished": _wished(family, other),
            "offered": _offered(family, other, chance),
            "unmet": listed(dict.fromkeys(unmet)),
        }
        patterns.append(_about_alternative(reason.kind, reason.why_not, family, other))
    again = words if alone else {**words, "family": "these families"}
    return (patterns[0].format_map(words), *(each.format_map(again) for each in patterns[1:]))


def _about_alternative(kind: ReasonKind, why_not: WhyNot, family: Family, other: str) -> str:
    if why_not is WhyNot.OUTWEIGHED:
        return _OUTWEIGHED.get(kind, "{other} had room and {offered}, but this rule came first.")
    if why_not is not WhyNot.NO_BETTER:
        return f"{{other}} {{offered}}, but {_AGAINST[why_not]}."
    lead = "Of the others that could take {them}, {other} came next"
    if family.wish_points(other) < family.wish_points(family.here):
        return lead + (
            ", as {other_wished}." if family.wish_points(other) else ", but was not asked for."
        )
    if family.appeal(other) == family.appeal(family.here):
        return "{other} would have done equally well."
    return lead + ", with a lower predicted {chance}."


def _offered(family: Family, place: str, chance: str) -> str:
    """What makes another affiliate at least as good as the family's own."""
    if family.wish_points(place) > family.wish_points(family.here) + ROUNDING:
        return f"was {_wished(family, place)}"
    gain = family.score(place) - family.score(family.here)
    if gain <= ROUNDING:
        return "was just as suitable"
    return f"offered a {'slightly ' * (gain < _SLIGHT)}better predicted {chance}"


def _wished(family: Family, place: str) -> str:
    if len(family.cases) > 1:
        if place == family.here:
            return "among the wishes of these cross-referenced families"
        higher = family.wish_points(place) > family.wish_points(family.here) + ROUNDING
        return f"{'higher' if higher else 'lower'} among their wishes"
    rank = family.wishes[0].get(place) if family.wishes else None
    return f"the family's {choice(rank)}" if rank else ""
