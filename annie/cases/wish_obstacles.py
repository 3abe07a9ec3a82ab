"""What stands against the places that a family wishes for."""

from typing import NamedTuple

from annie.cases.eligibility import EligibilityChecker, Kind, Obstacle
from annie.cases.models import Case, Wish
from annie.cases.selectors import year_to_spend
from annie.cases.wishes import wishes_in_order


class CheckedWish(NamedTuple):
    wish: Wish
    obstacles: list[Obstacle]

    @property
    def cautions(self) -> list[str]:
        """The messages, without the tie's. A page says that once, and not beside every wish."""
        return [each.message for each in self.obstacles if each.kind != Kind.TIE]


def checked_wishes(case: Case) -> list[CheckedWish]:
    """The case's wishes, best first. Nothing stands against those of a family that has arrived."""
    wishes = wishes_in_order(case)
    if not wishes or case.status in Case.HAS_ARRIVED:
        return [CheckedWish(wish, []) for wish in wishes]
    checker = EligibilityChecker([case], year_to_spend(case))
    return [CheckedWish(w, lasting_obstacles(checker, case, w.affiliate_id)) for w in wishes]


def lasting_obstacles(checker: EligibilityChecker, case: Case, affiliate_id: int) -> list[Obstacle]:
    """A lack of room is left out, because it may have passed by the time of the case's round."""
    obstacles = checker.check(affiliate_id, [case]).obstacles
    return [each for each in obstacles if each.kind != Kind.CAPACITY]
