"""Whether cases can go to an affiliate outside a round, and if not, why not."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum

from annie.affiliates.models import PEOPLE, Affiliate
from annie.affiliates.selectors import counted_services
from annie.cases.ledger import Balance, ledger
from annie.cases.models import Case, Exclusion
from annie.cases.needs import need, unmet_supports
from annie.cases.open_rounds import open_rounds
from annie.common.batches import batches
from annie.tenancy.scope import current_agency


class Kind(StrEnum):
    CLOSED = "closed"  # paused or retired
    EXCLUDED = "excluded"
    TIE = "tie"
    CROSS_REFERENCE = "cross_reference"
    SUPPORT = "support"
    CAPACITY = "capacity"


@dataclass(frozen=True)
class Obstacle:
    kind: Kind
    message: str  # may hold personal detail

    @property
    def absolute(self) -> bool:
        """Not even a supervisor can accept it."""
        return self.kind in (Kind.CLOSED, Kind.EXCLUDED)


@dataclass(frozen=True)
class Eligibility:
    affiliate: Affiliate
    obstacles: list[Obstacle]
    remaining: int  # people, before these cases

    @property
    def barred(self) -> bool:
        return any(obstacle.absolute for obstacle in self.obstacles)


class EligibilityChecker:
    """One fiscal year's room, and what binds these cases, read once for any number of questions."""

    def __init__(self, cases: Sequence[Case], fiscal_year: int) -> None:
        self.affiliates = {affiliate.pk: affiliate for affiliate in Affiliate.objects.all()}
        self._year = fiscal_year
        self._services = counted_services()
        self._room = ledger(fiscal_year, list(self.affiliates.values()), self._services)
        self._taken: Counter[tuple[int, str]] = Counter()
        self._causes: dict[tuple[int, int], str] = {}
        self._groups: dict[int, dict[int, Case]] = defaultdict(dict)
        for ids in batches(case.pk for case in cases):
            for each in Exclusion.objects.filter(case__in=ids):
                self._causes[each.case_id, each.affiliate_id] = each.cause
        for groups in batches(case.group for case in cases if case.group):
            live = Case.objects.filter(group__in=groups).exclude(status=Case.Status.CANCELLED)
            for relative in live:
                self._groups[relative.group or 0][relative.pk] = relative
        everyone = [
            *(case.pk for case in cases),
            *(pk for group in self._groups.values() for pk in group),
        ]
        self._seats = {
            pk: link.affiliate_id for pk, link in open_rounds().rounds_of(everyone).items()
        }

    def everywhere(self, cases: Sequence[Case]) -> list[Eligibility]:
        """At each affiliate that is not retired, the best fits first."""
        fits = [
            self.at(affiliate.pk, cases)
            for affiliate in self.affiliates.values()
            if affiliate.status != Affiliate.Status.RETIRED
        ]
        return sorted(fits, key=lambda fit: (fit.barred, len(fit.obstacles)))

    def at(self, affiliate_id: int, cases: Sequence[Case]) -> Eligibility:
        """`cases` go together."""
        affiliate = self.affiliates[affiliate_id]
        obstacles = [] if affiliate.takes_cases else [_not_taking(affiliate)]
        for case in cases:
            about = f"Case {case}: " if len(cases) > 1 else ""
            obstacles += [
                Obstacle(kind, about + message) for kind, message in self._against(case, affiliate)
            ]
        obstacles += self._relatives_elsewhere(cases, affiliate_id)
        obstacles += self._shortages(cases, affiliate_id)
        remaining = self._remaining(self._room[affiliate_id][PEOPLE], affiliate_id, PEOPLE)
        return Eligibility(affiliate, obstacles, remaining or 0)

    def take(self, affiliate_id: int, cases: Sequence[Case]) -> None:
        """Count these cases in when answering later questions."""
        for case in cases:
            for service in self._services:
                self._taken[affiliate_id, service.key] += need(case, service)
            if case.group:
                self._groups[case.group][case.pk] = case
                self._seats[case.pk] = affiliate_id

    def _against(self, case: Case, affiliate: Affiliate) -> Iterator[tuple[Kind, str]]:
        cause = self._causes.get((case.pk, affiliate.pk))
        unsupported = [affiliate.pk] if cause == Exclusion.Cause.UNSUPPORTED else []
        if cause and not unsupported:
            yield Kind.EXCLUDED, f"Must be kept from here ({Exclusion.Cause(cause).label.lower()})."
        if case.tied_to_id and case.tied_to_id != affiliate.pk:
            yield Kind.TIE, f"Tied to {self.affiliates[case.tied_to_id]}."
        unmet = unmet_supports(case, affiliate, current_agency(), supplied_unsupported=unsupported)
        if unmet:
            yield Kind.SUPPORT, f"No support for {', '.join(each.label for each in unmet)}."
        elif case.supplied_scores is not None and str(affiliate.pk) not in case.supplied_scores:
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
            balance = self._room[affiliate_id][service.key]
            left = self._remaining(balance, affiliate_id, service.key)
            wanted = sum(need(case, service) for case in newcomers)
            if left is not None and wanted > max(0, left):
                held = f", with {balance.held} held by open rounds" if balance.held else ""
                room = f"{left} left" if left >= 0 else f"already {-left} over"
                yield Obstacle(
                    Kind.CAPACITY,
                    f"No room for {service} in fiscal year {self._year}: "
                    f"needs {wanted}, {room}{held}.",
                )

    def _remaining(self, balance: Balance, affiliate_id: int, key: str) -> int | None:
        left = balance.remaining
        return None if left is None else left - self._taken[affiliate_id, key]

    def _place_of(self, case: Case) -> int | None:
        """Where it already spends or holds room."""
        spends = case.status in Case.SPENDS_CAPACITY
        return case.affiliate_id if spends else self._seats.get(case.pk)


def _not_taking(affiliate: Affiliate) -> Obstacle:
    return Obstacle(Kind.CLOSED, f"{affiliate} is {affiliate.status} and takes no cases.")
