"""How often people depart from Annie, at what predicted cost, and how those families fared."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from datetime import datetime

from django.db.models import Count, Exists, OuterRef, Q, QuerySet
from django.utils import timezone

from annie.cases.models import Member
from annie.placements.models import Override, Round, Seat


@dataclass(frozen=True)
class Decision:
    """One case in one approved round."""

    round_id: int
    approved_at: datetime
    officer: str  # who overrode it, or else who submitted the round
    affiliate: str
    reason: str | None  # None where the recommendation was followed
    score_change: float
    known: int  # adults with a recorded outcome
    employed: int


@dataclass
class Tally:
    label: str
    cases: int = 0
    overrides: int = 0
    score_change: float = 0.0
    known: int = 0  # among the overridden
    employed: int = 0

    def add(self, decision: Decision) -> None:
        self.cases += 1
        if decision.reason is not None:
            self.overrides += 1
            self.score_change += decision.score_change
            self.known += decision.known
            self.employed += decision.employed

    @property
    def rate(self) -> float | None:
        return self.overrides / self.cases if self.cases else None

    @property
    def employment(self) -> float | None:
        return self.employed / self.known if self.known else None


def approved_rounds(fiscal_year: int | None) -> QuerySet[Round]:
    rounds = Round.objects.filter(state=Round.State.APPROVED)
    return rounds.filter(fiscal_year=fiscal_year) if fiscal_year else rounds


def decisions_in(rounds: QuerySet[Round], *, with_outcomes: bool = False) -> list[Decision]:
    """Outcomes are only for a reader who may see cases: overrides are so few that even their
    totals would tell who found work.
    """
    seats = Seat.objects.filter(round__in=rounds)
    standing = Override.objects.filter(round__in=rounds, standing=True, case__isnull=False)
    overrides = {(row.round_id, row.case_id): row for row in standing.select_related("author")}
    members = Member.objects.filter(case__in=seats.values("case"), employed__isnull=False)
    members = members if with_outcomes else members.none()
    outcomes = {
        case_id: (known, employed)
        for case_id, known, employed in members.order_by()
        .values_list("case")
        .annotate(Count("pk"), in_work=Count("pk", filter=Q(employed=True)))
    }
    decisions = []
    for round_id, case_id, at, submitter, place, settled, name in seats.values_list(
        "round",
        "case",
        "round__decided_at",
        "round__submitted_by__name",
        "affiliate",
        "case__affiliate",
        "affiliate__name",
    ):
        override = overrides.get((round_id, case_id))
        officer = override.author.name if override and override.author else submitter
        # An outcome after a transfer says nothing about this decision.
        known, employed = outcomes.get(case_id, (0, 0)) if place and place == settled else (0, 0)
        decisions.append(
            Decision(
                round_id=round_id,
                approved_at=at or timezone.now(),
                officer=officer or "Annie",
                affiliate=name or "Unplaced",
                reason=override.reason if override else None,
                score_change=(override.score_change or 0) if override else 0,
                known=known,
                employed=employed,
            )
        )
    return decisions


def of_officer(decisions: list[Decision], officer: str) -> list[Decision]:
    """Their overrides, and what was followed in the rounds that they submitted or overrode in."""
    theirs = {each.round_id for each in decisions if each.officer == officer}
    return [
        replace(each, officer=officer)
        for each in decisions
        if each.round_id in theirs and (each.reason is None or each.officer == officer)
    ]


def tallied(decisions: Iterable[Decision], label: Callable[[Decision], str]) -> list[Tally]:
    """In the order in which the labels first appear."""
    groups = defaultdict(list)
    for decision in decisions:
        groups[label(decision)].append(decision)
    return [total(group, name) for name, group in groups.items()]


def total(decisions: Iterable[Decision], label: str = "All") -> Tally:
    tally = Tally(label)
    for decision in decisions:
        tally.add(decision)
    return tally


def tables(decisions: list[Decision]) -> dict[str, list[Tally]]:
    in_time = sorted(decisions, key=lambda each: each.approved_at)
    overridden = [each for each in decisions if each.reason is not None]
    officers = {each.officer for each in decisions}

    def most_first(tallies: list[Tally]) -> list[Tally]:
        return sorted(tallies, key=lambda tally: (-tally.overrides, tally.label))

    return {
        "Month": tallied(in_time, lambda each: f"{timezone.localtime(each.approved_at):%b %Y}"),
        "Officer": most_first([total(of_officer(decisions, name), name) for name in officers]),
        "Reason": most_first(tallied(overridden, lambda each: each.reason or "")),
        "Affiliate": most_first(tallied(decisions, lambda each: each.affiliate)),
    }


def untouched(rounds: QuerySet[Round]) -> QuerySet[Round]:
    """Approved with no override of any kind, which may be agreement or a rubber stamp."""
    overrides = Override.objects.filter(round=OuterRef("pk"), standing=True)
    return rounds.filter(~Exists(overrides))
