"""What can be said of a placed case: why it is there, and why it is not somewhere better."""

from dataclasses import dataclass
from enum import StrEnum


class ReasonKind(StrEnum):
    """What speaks for a case's place. A rival is another affiliate that could take it now.

    Attributes
    ----------
    TIE
        It is tied there.
    LOCK
        It is locked there.
    CROSS_REFERENCE
        A cross-referenced case is tied or locked there.
    AGAINST_RULES
        It breaks a tie, an exclusion, a support or a cross-reference, or has no score there.
    ONLY_PLACE
        No other affiliate could take it, even with room.
    ONLY_ROOM
        It has no rival, because the affiliates that suit it have no room.
    BEST_SCORE
        No rival has a higher score.
    EQUAL_SCORES
        Every rival has the same score.
    WISH
        The family asked for it, and ranks no rival higher.
    SCORE_OVER_WISH
        The family ranks a rival higher, but its score is lower there.
    CASE_SCORE
        A rival is better in all, but not by the problem's `case_score`.
    SAVES_PLACES
        Prices outweigh what a rival offers, and mainly because the rival's places cost more.
    NEEDS_ARRIVALS
        Prices outweigh what a rival offers, and mainly because this affiliate's are below zero.
    LEAST_FILL
        Without it, the affiliate would be below a lower bound.
    AVERAGE_SIZE
        Without it, the affiliate's average case size would be too low.
    GROUP_FLOOR
        Moving to the best rival would take a group below its floor, or further below.
    SMALL_DIFFERENCE
        The best rival's score is higher by less than 0.01.
    UNEXPLAINED
        A rival is better, and none of the above stands against it.
    """

    TIE = "tie"
    LOCK = "lock"
    CROSS_REFERENCE = "cross_reference"
    AGAINST_RULES = "against_rules"
    ONLY_PLACE = "only_place"
    ONLY_ROOM = "only_room"
    BEST_SCORE = "best_score"
    EQUAL_SCORES = "equal_scores"
    WISH = "wish"
    SCORE_OVER_WISH = "score_over_wish"
    CASE_SCORE = "case_score"
    SAVES_PLACES = "saves_places"
    NEEDS_ARRIVALS = "needs_arrivals"
    LEAST_FILL = "least_fill"
    AVERAGE_SIZE = "average_size"
    GROUP_FLOOR = "group_floor"
    SMALL_DIFFERENCE = "small_difference"
    UNEXPLAINED = "unexplained"


class WhyNot(StrEnum):
    """What stands against a case's best alternative.

    Those that begin with `FULL_` hold for every way of making room by moving cases from the
    alternative straight to free places, this case's own among them. Longer chains are not tried.

    Attributes
    ----------
    EXCLUDED
        The case must be kept from it.
    UNSUPPORTED
        It lacks a support that the case needs.
    AVERAGE_SIZE
        The case would bring its average case size too low.
    NO_PLACES
        It would have too little room even with no other case.
    FULL
        It has too little room, and no more can be said.
    FULL_OF_FIXED
        The cases that are tied or locked there leave too little room.
    FULL_TO_PLACE_ALL
        Room cannot be made without leaving a case unplaced.
    FULL_FOR_SCORES
        Making room would lower others' scores by at least as much as this case's would rise.
    FULL_FOR_WISHES
        Making room would cost other cases wish points.
    FULL_FOR_GROUP
        Making room would break a group's floor, or gain nothing at the groups' prices.
    FULL_FOR_YEAR
        Making room would gain nothing at the affiliates' prices.
    OUTWEIGHED
        It could take the case, and is better or as good. The `ReasonKind` says what outweighs it.
    NO_BETTER
        It could take the case, but is no better.
    """

    EXCLUDED = "excluded"
    UNSUPPORTED = "unsupported"
    AVERAGE_SIZE = "average_size"
    NO_PLACES = "no_places"
    FULL = "full"
    FULL_OF_FIXED = "full_of_fixed"
    FULL_TO_PLACE_ALL = "full_to_place_all"
    FULL_FOR_SCORES = "full_for_scores"
    FULL_FOR_WISHES = "full_for_wishes"
    FULL_FOR_GROUP = "full_for_group"
    FULL_FOR_YEAR = "full_for_year"
    OUTWEIGHED = "outweighed"
    NO_BETTER = "no_better"


@dataclass(frozen=True)
class Reason:
    """Why one case is where it is. Cross-referenced cases are judged together.

    Attributes
    ----------
    case_id
        The case.
    affiliate_id
        Where it is.
    kind
        What speaks for that place.
    alternative_id
        The best alternative, by the family's wishes and then by score. Where the case passes over
        an affiliate that could take it, this is the best such one. It is None if there is nothing
        to compare.
    why_not
        What stands against the alternative, if there is one.
    sentences
        The same in one or two plain sentences. They are for staff, and may name an exclusion or a
        need.
    """

    case_id: str
    affiliate_id: str
    kind: ReasonKind
    alternative_id: str | None = None
    why_not: WhyNot | None = None
    sentences: tuple[str, ...] = ()
