"""Whether cases can go to an affiliate outside a round, and if not, why not.

`matching.options` decides ties, exclusions, scores, supports and capacity, as it does on a board.
This module gives it the stored facts and words its verdicts. It adds the two rules that a board
takes from its `Problem`: closed affiliates, and cross-referenced cases that are placed elsewhere.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum

import matching
from annie.affiliates.models import PEOPLE, Affiliate, Service
from annie.affiliates.selectors import counted_services, own_supports
from annie.cases.field_values import field_values
from annie.cases.ledger import ledger
from annie.cases.models import Case, Exclusion
from annie.cases.needs import is_excluded, need, unmet_own_supports, unmet_supports
from annie.cases.open_rounds import open_rounds
from annie.common.batches import batches
from annie.tenancy.scope import current_agency
from matching.options import ObstacleKind, case_obstacles, shortfall


class Kind(StrEnum):
    CLOSED = "closed"  # The affiliate is paused or retired.
    EXCLUDED = "excluded"
    TIE = "tie"
    CROSS_REFERENCE = "cross_reference"
    SUPPORT = "support"
    CAPACITY = "capacity"


@dataclass(frozen=True)
class Obstacle:
    kind: Kind
    message: str  # It may hold personal detail.

    @property
    def absolute(self) -> bool:
        """Whether not even a supervisor can accept it."""
        return self.kind in (Kind.CLOSED, Kind.EXCLUDED)


@dataclass(frozen=True)
class Eligibility:
    affiliate: Affiliate
    obstacles: list[Obstacle]
    remaining: int  # The places left for people, before these cases are counted.

    @property
    def blocked(self) -> bool:
        return any(obstacle.absolute for obstacle in self.obstacles)


class EligibilityChecker:
    """Reads a year's capacity and these cases' constraints once, for any number of checks."""

    def __init__(self, cases: Sequence[Case], fiscal_year: int) -> None:
        self.affiliates = {affiliate.pk: affiliate for affiliate in Affiliate.objects.all()}
        self._year = fiscal_year
        self._services = counted_services()
        self._balances = ledger(fiscal_year, list(self.affiliates.values()), self._services)
        self._reserved: Counter[tuple[int, str]] = Counter()
        self._exclusion_causes: dict[tuple[int, int], str] = {}
        self._groups: dict[int, dict[int, Case]] = defaultdict(dict)
        for ids in batches(case.pk for case in cases):
            for each in Exclusion.objects.filter(case__in=ids):
                self._exclusion_causes[each.case_id, each.affiliate_id] = each.cause
        for groups in batches(case.group for case in cases if case.group):
            live = Case.objects.filter(group__in=groups).exclude(status=Case.Status.CANCELLED)
            for relative in live:
                self._groups[relative.group or 0][relative.pk] = relative
        everyone = [
            *(case.pk for case in cases),
            *(pk for group in self._groups.values() for pk in group),
        ]
        self._supports = own_supports()
        self._values = field_values(set(everyone), self._services, self._supports)
        self._held_at = {
            pk: link.affiliate_id for pk, link in open_rounds().rounds_of(everyone).items()
        }

    def check_all(self, cases: Sequence[Case]) -> list[Eligibility]:
        """Check each affiliate that is not retired. Those with the fewest obstacles come first."""
        fits = [
            self.check(affiliate.pk, cases)
            for affiliate in self.affiliates.values()
            if not affiliate.retired
        ]
        return sorted(fits, key=lambda fit: (fit.blocked, len(fit.obstacles)))

    def check(self, affiliate_id: int, cases: Sequence[Case]) -> Eligibility:
        """Check a move of all these cases together to one affiliate."""
        affiliate = self.affiliates[affiliate_id]
        closed = f"{affiliate} is {affiliate.status} and takes no cases."
        obstacles = [] if affiliate.takes_cases else [Obstacle(Kind.CLOSED, closed)]
        for case in cases:
            about = f"Case {case}: " if len(cases) > 1 else ""
            obstacles += [
                Obstacle(kind, about + message)
                for kind, message in self._case_obstacles(case, affiliate)
            ]
        obstacles += self._relatives_elsewhere(cases, affiliate_id)
        obstacles += self._shortages(cases, affiliate_id)
        return Eligibility(affiliate, obstacles, self._remaining(affiliate_id, PEOPLE) or 0)

    def reserve(self, affiliate_id: int, cases: Sequence[Case]) -> None:
        """Count these cases as placed there in later checks."""
        for case in cases:
            for service in self._services:
                self._reserved[affiliate_id, service.key] += self._need(case, service)
            if case.group:
                self._groups[case.group][case.pk] = case
                self._held_at[case.pk] = affiliate_id

    def _case_obstacles(self, case: Case, affiliate: Affiliate) -> Iterator[tuple[Kind, str]]:
        cause = self._exclusion_causes.get((case.pk, affiliate.pk))
        unmet = unmet_supports(case, affiliate, current_agency(), cause)
        place, labels = str(affiliate.pk), tuple(each.label for each in unmet)
        if self._supports:
            labels += tuple(unmet_own_supports(self._values[case.pk], affiliate, self._supports))
        # Only a supplied score can be missing, and only whether there is one matters here.
        scored = case.supplied_scores is None or place in case.supplied_scores
        facts = matching.Case(
            str(case.pk),
            size=1,  # Capacity is checked for all the cases together, in `_shortages`.
            scores={place: 0.0} if scored else {},
            unmet={place: labels},
            excluded=frozenset([place] if is_excluded(cause) else []),
            tied_to=str(case.tied_to_id) if case.tied_to_id else None,
        )
        # A board waives supports where a case is tied, but a transfer has them accepted.
        kinds = case_obstacles(facts, place, waive_supports=False)
        if cause and ObstacleKind.EXCLUDED in kinds:
            yield Kind.EXCLUDED, f"Must be kept from here ({Exclusion.Cause(cause).label.lower()})."
        if ObstacleKind.TIED_ELSEWHERE in kinds:
            yield Kind.TIE, f"Tied to {self.affiliates[case.tied_to_id or 0]}."
        if ObstacleKind.UNSUPPORTED in kinds:
            yield Kind.SUPPORT, f"No support for {', '.join(labels)}."
        elif ObstacleKind.UNSCORED in kinds:
            yield Kind.SUPPORT, "The supplied scores rule it out."

    def _relatives_elsewhere(self, cases: Sequence[Case], affiliate_id: int) -> Iterator[Obstacle]:
        moving = {case.pk for case in cases}
        for group in {case.group for case in cases if case.group}:
            for pk, relative in sorted(self._groups[group].items()):
                place = self._place_of(relative) or relative.tied_to_id
                if pk not in moving and place and place != affiliate_id:
                    yield Obstacle(
                        Kind.CROSS_REFERENCE,
                        f"Must settle with case {relative}, at {self.affiliates[place]}.",
                    )

    def _shortages(self, cases: Sequence[Case], affiliate_id: int) -> Iterator[Obstacle]:
        newcomers = [case for case in cases if self._place_of(case) != affiliate_id]
        for service in self._services:
            balance = self._balances[affiliate_id][service.key]
            left = self._remaining(affiliate_id, service.key)
            wanted = sum(self._need(case, service) for case in newcomers)
            if left is not None and shortfall(wanted, left):
                held = f", with {balance.held} held by open rounds" if balance.held else ""
                room = f"{left} left" if left >= 0 else f"already {-left} over"
                yield Obstacle(
                    Kind.CAPACITY,
                    f"No room for {service} in fiscal year {self._year}: "
                    f"needs {wanted}, {room}{held}.",
                )

    def _need(self, case: Case, service: Service) -> int:
        return need(case, service, self._values.get(case.pk))

    def _remaining(self, affiliate_id: int, key: str) -> int | None:
        left = self._balances[affiliate_id][key].remaining
        return None if left is None else left - self._reserved[affiliate_id, key]

    def _place_of(self, case: Case) -> int | None:
        """The affiliate whose capacity the case already spends, or holds on a board."""
        spends = case.status in Case.SPENDS_CAPACITY
        return case.affiliate_id if spends else self._held_at.get(case.pk)
