"""Simulates the main demo agency's past months, leaving rounds in every state and waiting cases."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from random import Random

from django.utils import timezone
from django.utils.dateformat import format as formatted

from annie.accounts.services.notifications import mark_read
from annie.cases.eligibility import EligibilityChecker
from annie.cases.selectors import arrivals_to_confirm
from annie.cases.services.intake import save_cases
from annie.demo import affiliate_setup, arrivals, family_voices, referrals, synthetic_cases
from annie.demo.clock import Clock
from annie.demo.inline_jobs import run_now
from annie.placements.board.board import load_board
from annie.placements.models import Round
from annie.placements.selectors import standing_overrides, waiting_cases
from annie.placements.services.board_actions import move_case
from annie.placements.services.optimising import request_optimisation
from annie.placements.services.overrides import explain_overrides
from annie.placements.services.review import approve_round, return_round, submit_round
from annie.placements.services.rounds import open_round
from annie.tenancy.actor import Actor
from estimation.synthetic import World

Reason = tuple[str, str]

_HOUSING = ("Housing", "No home of the right size is free there until next quarter.")
_FRIEND = ("Family or community nearby", "A close friend lives there and has offered to help.")
_ASKED = ("The affiliate asked", "They have a sponsor group ready for a household like this one.")
_BALANCE = ("Balance between affiliates", "The recommended office has several arrivals that week.")
_NEEDS = ("The family's needs", "They asked to be near a place of worship.")


@dataclass(frozen=True)
class Batch:
    weeks_ago: int
    cases: int
    overrides: Sequence[Reason] = ()
    # The supervisor makes these overrides after returning the round.
    amendments: Sequence[Reason] = ()


# Each round adds about a second to the first start. These few suffice for every report: the first
# has its outcomes, those of the second are falling due, and the last two have open referrals.
APPROVED = [
    Batch(26, 30, [_HOUSING, _FRIEND, _NEEDS], [_BALANCE]),
    Batch(18, 24, [_FRIEND, _HOUSING]),
    Batch(10, 24, [_HOUSING]),
    Batch(4, 12, [_HOUSING, _ASKED]),
    Batch(2, 12),
]
_SUBMITTED = Batch(1, 12, [_BALANCE])
_OPEN_CASES, _WAITING_CASES = 25, 9
# The open round's seed draws ties, cross-references, urgent cases, lone parents and large families.
_OPEN_SEED, _WAITING_SEED = 120, 30
_PLACES_PER_CASE = 5


def first_day() -> date:
    return _monday(timezone.localdate(), APPROVED[0].weeks_ago)


@dataclass
class AgencySimulation:
    officer: Actor
    supervisor: Actor
    world: World
    clock: Clock
    month: referrals.ReferralSimulation | None = None

    def work_until(self, today: date) -> None:
        for batch in APPROVED:
            round_ = self._approve(batch, _monday(today, batch.weeks_ago))
            if batch.weeks_ago <= referrals.WEEKS and not self.month:
                self.month = referrals.ReferralSimulation.begin(self.officer, self.clock, today)
        family_voices.object_and_answer(self.officer, self.supervisor, round_, self.clock)
        self._begin(_monday(today, _SUBMITTED.weeks_ago))
        year = self.officer.agency.fiscal_year(today)
        affiliate_setup.ensure_spare_capacity(
            self.officer, self.supervisor, year, affiliate_setup.MIN_SPARE_PLACES
        )
        # Only what still needs someone stays unread.
        mark_read(actor=self.officer)
        mark_read(actor=self.supervisor)
        self._submitted(_SUBMITTED, year)
        if self.month:
            self.month.work_until(today - timedelta(days=1))
        self.clock.go_to_the_present()
        if self.month:
            self.month.finish()
        self._catch_up()
        self._allocate(_OPEN_CASES, _OPEN_SEED)
        family_voices.record_wishes(self.officer)
        self._optimised(year)
        self._allocate(_WAITING_CASES, _WAITING_SEED)

    def _begin(self, day: date) -> None:
        if self.month:
            self.month.work_until(day)
        else:
            self.clock.go_to(day)
        self._catch_up()

    def _catch_up(self) -> None:
        arrivals.record_arrivals(self.officer, arrivals_to_confirm())
        if self.month:
            arrivals.draw_outcomes(self.month.staff, self.world)
        arrivals.draw_outcomes(self.officer, self.world)

    def _approve(self, batch: Batch, day: date) -> Round:
        self._begin(day)
        year = self.officer.agency.fiscal_year(day + arrivals.TRAVEL_AFTER[0])
        affiliate_setup.ensure_spare_capacity(
            self.officer, self.supervisor, year, _PLACES_PER_CASE * batch.cases
        )
        round_ = self._submitted(batch, year)
        if batch.amendments:
            comment = "One office has too many arrivals that month. I will move a family."
            return_round(actor=self.supervisor, round_=round_, comment=comment)
            _override(self.supervisor, round_, batch.amendments)
            self.clock.wait(20)
            submit_round(actor=self.officer, round_=round_)
            self.clock.wait(15)
        approve_round(actor=self.supervisor, round_=round_)
        arrivals.book_travel(self.officer, round_, day)
        return round_

    def _submitted(self, batch: Batch, year: int) -> Round:
        self._allocate(batch.cases, batch.weeks_ago)
        round_ = self._optimised(year)
        self.clock.wait(25)
        _override(self.officer, round_, batch.overrides)
        self.clock.wait(10)
        submit_round(actor=self.officer, round_=round_)
        self.clock.wait(batch.weeks_ago * (1 + len(batch.overrides)))
        return round_

    def _allocate(self, count: int, seed: int) -> None:
        today = timezone.localdate()
        records = synthetic_cases.waiting_cases(
            self.world, count=count, allocated_on=today, seed=seed
        )
        save_cases(actor=self.officer, records=records)

    def _optimised(self, year: int) -> Round:
        round_ = open_round(
            actor=self.officer,
            name=f"Week of {formatted(_monday(timezone.localdate()), 'j F')}",
            fiscal_year=year,
            case_ids=list(waiting_cases().values_list("pk", flat=True)),
        )
        run_now(request_optimisation(actor=self.officer, round_=round_))
        return round_


def _monday(day: date, weeks_ago: int = 0) -> date:
    return day - timedelta(days=day.weekday(), weeks=weeks_ago)


def _override(actor: Actor, round_: Round, reasons: Sequence[Reason]) -> None:
    """Move a case for each reason, to any other affiliate that can take it."""
    board = load_board(actor, Round.objects.get(pk=round_.pk))
    cases = board.facts.cases.values()
    movable = (c for c in cases if c.free and not c.group and not board.positions[c.pk].is_override)
    moved: dict[int | None, Reason] = {}
    for case in movable:
        if len(moved) == len(reasons):
            break
        fits = EligibilityChecker([case], round_.fiscal_year).check_all([case])
        others = [
            fit.affiliate.pk
            for fit in fits
            if not fit.obstacles and fit.affiliate.pk != board.positions[case.pk].affiliate
        ]
        if others:
            place = Random(case.number).choice(others)
            move_case(actor=actor, round_=round_, case_id=case.pk, to=place)
            moved[case.pk] = reasons[len(moved)]
    rows = standing_overrides(round_).filter(case__in=moved)
    given = {row.pk: moved[row.case_id] for row in rows}
    explain_overrides(actor=actor, round_=round_, reasons=given)
