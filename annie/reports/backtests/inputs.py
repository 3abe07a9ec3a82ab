"""A fiscal year's stored cases as a `matching.backtest.Year`, and what was known before it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from typing import Any

from django.db.models import Count, Q, QuerySet

import estimation
import matching
from annie.affiliates.models import PEOPLE, Affiliate
from annie.affiliates.selectors import approved_capacity, counted_services
from annie.cases.ledger import Balance
from annie.cases.models import Case
from annie.cases.outcome_kinds import chosen_outcome
from annie.common.errors import Refused
from annie.placements.board.caseload import build_caseload
from annie.placements.board.facts import Facts
from annie.placements.board.problem import as_id, build_problem
from annie.placements.board.recent_cases import most_recent
from annie.placements.board.state import Position
from annie.placements.models import Round
from annie.placements.rules import RoundRules
from annie.placements.year import RECEIVED_ON
from annie.records.outcomes import Outcome
from annie.scoring.scores import chances_by_case, people_in, people_to_learn_from
from annie.scoring.selectors import economic_series, history
from annie.tenancy.scope import current_agency
from matching.backtest import Year


def years_with_cases() -> dict[int, int]:
    """The number of cases by fiscal year, latest first."""
    agency = current_agency()
    waiting: dict[int, int] = defaultdict(int)
    for day, count in _unplaced().values_list("received_on").annotate(Count("pk")):
        waiting[agency.fiscal_year(day)] += count
    placed = _placed().values_list("fiscal_year").annotate(Count("pk"))
    return dict(sorted({**waiting, **dict(placed)}.items(), reverse=True))


def cases_of(fiscal_year: int) -> QuerySet[Case]:
    """Return the cases placed in the year or, failing any, those received in it, oldest first."""
    cases = _placed().filter(fiscal_year=fiscal_year)
    if not cases.exists():
        start, end = map(current_agency().fiscal_year_start, (fiscal_year, fiscal_year + 1))
        cases = _unplaced().filter(received_on__gte=start, received_on__lt=end)
    return cases.order_by("received_on", "pk")


def known_before(
    fiscal_year: int, outcome: Outcome | None = None
) -> tuple[list[estimation.Person], "estimation.Macro"]:
    """The people whose outcomes were due before the year began, and the economy until then."""
    outcome = outcome or chosen_outcome()
    start = current_agency().fiscal_year_start(fiscal_year)
    last = start - timedelta(days=outcome.days)
    cases = history().filter(fiscal_year__lt=fiscal_year, arrived_on__lt=last)
    economy = {
        name: earlier
        for name, series in economic_series().items()
        if (earlier := {day: value for day, value in series.items() if day < start})
    }
    return people_to_learn_from(cases, outcome), economy


@dataclass(frozen=True)
class Replayable:
    """A year under one set of scores. `recent` are the cases of the months before it."""

    year: Year
    recent: Sequence[matching.Case]
    recent_groups: Sequence[matching.Group] = ()

    def to_json(self) -> dict[str, object]:
        recent = matching.Problem(
            self.recent, self.year.problem.affiliates, groups=self.recent_groups
        )
        return {"year": self.year.to_dict(), "recent": recent.to_dict()}

    @classmethod
    def from_json(cls, data: Mapping[str, Mapping[str, object]]) -> "Replayable":
        recent = matching.Problem.from_dict(data["recent"])
        return cls(Year.from_dict(data["year"]), recent.cases, recent.groups)


class PastYear:
    """A year's cases and capacity, read once so that several scorers can score them."""

    def __init__(self, fiscal_year: int) -> None:
        rows = cases_of(fiscal_year)
        self.cases = list(rows)
        if not self.cases:
            raise Refused(f"Fiscal year {fiscal_year} has no cases.")
        self._start = current_agency().fiscal_year_start(fiscal_year)
        self._approved = approved_capacity(fiscal_year)
        self._actual = {
            c.pk: c.affiliate_id for c in self.cases if c.status in Case.SPENDS_CAPACITY
        }
        places = set(self._actual.values()) or {
            pk for (pk, key), amount in self._approved.items() if key == PEOPLE and amount
        }
        if not places:
            raise Refused(
                f"Fiscal year {fiscal_year} has neither past placements nor approved capacity, "
                "so Annie cannot tell how many people each affiliate could take."
            )
        self._affiliates = {each.pk: each for each in Affiliate.objects.filter(pk__in=places)}
        for affiliate in self._affiliates.values():
            affiliate.status = Affiliate.Status.ACTIVE  # as it was that year; never saved
        recent = _recent(fiscal_year, self._start)
        self._recent = [c for c in recent if c.free or (c.affiliate_id or c.tied_to_id) in places]
        ids = [case.pk for case in self._recent]
        self._people = people_in(Case.objects.filter(Q(pk__in=rows.values("pk")) | Q(pk__in=ids)))
        relatives = _placed().filter(group__in=rows.values("group"), fiscal_year__lt=fiscal_year)
        self._anchors = dict(relatives.values_list("group", "affiliate"))

    @property
    def places(self) -> list[str]:
        return [str(pk) for pk in self._affiliates]

    @property
    def supplied(self) -> int:
        return sum(case.supplied_scores is not None for case in self.cases)

    @property
    def needs_scorer(self) -> bool:
        """A few cases that no scorer could score do not stand in the way of supplied scores."""
        lacking = {str(c.pk) for c in self.cases if c.supplied_scores is None and not c.erased_at}
        return not self.supplied or any(person.case in lacking for person in self._people)

    def scored_by(self, scorer: "estimation.Scorer | None") -> Replayable:
        """Return the year as this scorer scores it. As in a round, supplied scores come first."""
        members = chances_by_case(scorer, self._people, self.places, decimals=6) if scorer else {}
        problem = self._problem(self.cases, members)
        actual = {str(pk): as_id(place) for pk, place in self._actual.items()}
        recent = [c for c in self._recent if c.pk in members or c.supplied_scores is not None]
        return Replayable(Year.of(problem, actual), self._problem(recent, members).cases)

    def _problem(
        self, cases: Sequence[Case], members: Mapping[int, dict[str, list[float]]]
    ) -> matching.Problem:
        """Build the problem as one round on the year's first day, when no capacity was spent."""
        agency, services = current_agency(), counted_services()

        def unspent(pk: int, key: str) -> Balance:
            return Balance(self._approved.get((pk, key)), 0, 0, 0, agency.max_fill, agency.min_fill)

        balances = {pk: {s.key: unspent(pk, s.key) for s in services} for pk in self._affiliates}
        caseload = build_caseload(cases, members)
        for case in cases:
            # Without a score where it really went, moving it could only invent a gain.
            stays = not case.free or str(case.affiliate_id) not in caseload.scores.get(case.pk, {})
            if stays and case.status in Case.SPENDS_CAPACITY:
                case.tied_to_id = case.affiliate_id
        opened = datetime.combine(self._start, datetime.min.time(), UTC)
        round_ = Round(created_at=opened)
        facts = Facts(round_, caseload, self._affiliates, services, balances, self._anchors, None)
        positions = {case.pk: Position() for case in cases}
        problem = build_problem(facts, positions, {}, RoundRules(max_fill=100), personal=False)
        # A tied case had no choice, whatever its affiliate supports.
        return problem.replace(
            cases=[c.replace(name="", unmet={} if c.tied_to else c.unmet) for c in problem.cases]
        )


def _recent(fiscal_year: int, start: date) -> list[Case]:
    """The cases that a round on the year's first day would have learned from, oldest first."""
    placed = Q(status__in=Case.SPENDS_CAPACITY, fiscal_year__lt=fiscal_year)
    waiting = Q(status=Case.Status.RECEIVED, received_on__lt=start)
    return most_recent(Case.objects.alias(received_on=RECEIVED_ON).filter(placed | waiting), start)


def _placed() -> QuerySet[Any]:
    return Case.objects.filter(status__in=Case.SPENDS_CAPACITY).annotate(received_on=RECEIVED_ON)


def _unplaced() -> QuerySet[Any]:
    return Case.objects.filter(status=Case.Status.RECEIVED).annotate(received_on=RECEIVED_ON)
