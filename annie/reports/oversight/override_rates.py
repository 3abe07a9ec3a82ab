"""How often people depart from Annie, at what predicted cost, and how those families fared."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from datetime import datetime

from django.db.models import Count, Exists, OuterRef, QuerySet
from django.utils import timezone

from annie.cases.models import Member
from annie.cases.outcome_kinds import chosen_outcome, has_yes, has_yes_or_no
from annie.placements.models import Override, Round, Seat
from annie.placements.transfers import all_transfers


@dataclass(frozen=True)
class Departure:
    """One person's choice of place for a case: on the board, or by a transfer since."""

    officer: str
    reason: str
    score_change: float
    transfer: bool = False
    self_approved: bool = False


@dataclass(frozen=True)
class Decision:
    """One case in one approved round."""

    round_id: int
    approved_at: datetime
    submitter: str
    affiliate: str  # where the round put it
    departures: tuple[Departure, ...]  # in order, and none where the recommendation stands
    known: int  # adults with a recorded outcome
    employed: int

    @property
    def officers(self) -> set[str]:
        """Those who overrode it, or else whoever submitted the round."""
        return {each.officer for each in self.departures} or {self.submitter}

    def only(self, **wanted: str) -> "Decision":
        """Keep one officer's or one reason's departures. Outcomes count only for the last
        departure.
        """
        selected = tuple(each for each in self.departures if wanted.items() <= vars(each).items())
        if selected[-1:] == self.departures[-1:]:
            return replace(self, departures=selected)
        return replace(self, departures=selected, known=0, employed=0)


@dataclass
class Tally:
    label: str
    cases: int = 0
    overrides: int = 0  # cases, however often each was moved
    transfers: int = 0
    self_approved: int = 0
    score_change: float = 0.0
    known: int = 0  # among the overridden
    employed: int = 0

    def add(self, decision: Decision) -> None:
        self.cases += 1
        if decision.departures:
            self.overrides += 1
            self.known += decision.known
            self.employed += decision.employed
        for each in decision.departures:
            self.transfers += each.transfer
            self.self_approved += each.self_approved
            self.score_change += each.score_change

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
    """Return a decision for each case in these rounds.

    Pass `with_outcomes` only for a reader who may see cases: overrides are so few that even their
    totals would tell who found work.
    """
    seats = Seat.objects.filter(round__in=rounds)
    standing = Override.objects.filter(round__in=rounds, standing=True, case__isnull=False)
    departures: dict[tuple[int | None, int | None], list[Departure]] = defaultdict(list)
    for row in standing.select_related("author"):
        who, change = str(row.author or "Annie"), row.score_change or 0
        departures[row.round_id, row.case_id].append(
            Departure(who, row.reason, change, self_approved=row.self_approved)
        )
    transferred_to = {}
    for moved in all_transfers():
        who, change = str(moved.author or "Annie"), moved.score_change or 0
        departures[moved.round_id, moved.case.pk].append(
            Departure(who, moved.shown_reason, change, transfer=True)
        )
        transferred_to[moved.round_id, moved.case.pk] = moved.to.pk
    kind = chosen_outcome().key
    members = Member.objects.filter(has_yes_or_no(kind), case__in=seats.values("case"))
    members = members if with_outcomes else members.none()
    counts = {"known": Count("pk"), "in_work": Count("pk", filter=has_yes(kind))}
    by_case = members.order_by().values_list("case").annotate(**counts)
    outcomes = {case_id: (known, employed) for case_id, known, employed in by_case}
    decisions = []
    of_round = ("round", "round__decided_at", "round__submitted_by__name")
    for seat in seats.values(*of_round, "case", "affiliate", "affiliate__name", "case__affiliate"):
        key = seat["round"], seat["case"]
        # An outcome at a place that a later round chose says nothing about this decision.
        place = transferred_to.get(key, seat["affiliate"])
        stayed = place and place == seat["case__affiliate"]
        known, employed = outcomes.get(seat["case"], (0, 0)) if stayed else (0, 0)
        decisions.append(
            Decision(
                round_id=seat["round"],
                approved_at=seat["round__decided_at"] or timezone.now(),
                submitter=seat["round__submitted_by__name"] or "Annie",
                affiliate=seat["affiliate__name"] or "Unplaced",
                departures=tuple(departures.get(key, ())),
                known=known,
                employed=employed,
            )
        )
    return decisions


def of_officer(decisions: list[Decision], officer: str) -> list[Decision]:
    """Return an officer's overrides, and the cases left as recommended in their rounds."""
    theirs = {each.round_id for each in decisions if officer in each.officers}
    return [
        replace(each.only(officer=officer), submitter=officer)
        for each in decisions
        if each.round_id in theirs and (not each.departures or officer in each.officers)
    ]


def _for_reason(decisions: list[Decision], reason: str) -> list[Decision]:
    narrowed = (each.only(reason=reason) for each in decisions if each.departures)
    return [each for each in narrowed if each.departures]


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
    reasons = {departure.reason for each in decisions for departure in each.departures}
    officers = {name for each in decisions for name in each.officers}

    def most_first(tallies: list[Tally]) -> list[Tally]:
        return sorted(tallies, key=lambda tally: (-tally.overrides, tally.label))

    return {
        "Month": tallied(in_time, lambda each: f"{timezone.localtime(each.approved_at):%b %Y}"),
        "Officer": most_first([total(of_officer(decisions, name), name) for name in officers]),
        "Reason": most_first([total(_for_reason(decisions, name), name) for name in reasons]),
        "Affiliate": most_first(tallied(decisions, lambda each: each.affiliate)),
    }


def capacity_and_rule_changes(rounds: QuerySet[Round]) -> QuerySet[Override]:
    """Overrides of capacity or rules, which belong to no case and so to no rate."""
    return Override.objects.filter(round__in=rounds, standing=True, case=None)


def transfers_outside_rounds(fiscal_year: int | None) -> int:
    """Count transfers of cases that no round placed, which no override rate includes."""
    return sum(
        each.round_id is None and fiscal_year in (None, each.entry.after["fiscal_year"])
        for each in all_transfers()
    )


def untouched(rounds: QuerySet[Round]) -> QuerySet[Round]:
    """Return the rounds with no override, which may mean agreement or a lack of review."""
    overrides = Override.objects.filter(round=OuterRef("pk"), standing=True)
    return rounds.filter(~Exists(overrides))
