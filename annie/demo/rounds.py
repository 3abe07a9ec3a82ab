"""Harbour Welcome's last few weeks: rounds in every state, and cases that wait for one."""

from collections.abc import Sequence
from datetime import date, timedelta

from django.utils import timezone
from django.utils.dateformat import format as formatted

from annie.accounts.services.notifications import mark_read
from annie.cases.fit import Prospects
from annie.cases.models import Case
from annie.cases.services.intake import save_cases
from annie.cases.services.travel import set_travel_date
from annie.demo.running import run_now
from annie.placements.board.board import load_board
from annie.placements.models import Round, Seat
from annie.placements.selectors import standing_overrides
from annie.placements.services.acts import move_case
from annie.placements.services.optimising import request_optimisation
from annie.placements.services.overrides import explain_overrides
from annie.placements.services.review import approve_round, submit_round
from annie.placements.services.rounds import open_round
from annie.scoring.synthetic import waiting_cases
from annie.tenancy.actor import Actor
from estimation.synthetic import World

Reason = tuple[str, str]

_HOUSING = ("Housing", "No home of the right size is free there until next quarter.")
_FRIEND = ("Family or community nearby", "A close friend lives there and has offered to help.")
_ASKED = ("The affiliate asked", "They have a sponsor group ready for a household like this one.")
_BALANCE = ("Balance between affiliates", "The recommended office has several arrivals that week.")
# Weeks ago → the reasons for that round's overrides.
_APPROVED = {4: [_HOUSING], 3: [], 2: [_FRIEND, _ASKED]}
_PAST_CASES, _OPEN_CASES, _WAITING_CASES = 12, 25, 9
# The open round's seed draws ties, cross-references and urgent cases.
_OPEN_SEED, _WAITING_SEED = 91, 30
_TRAVEL_AFTER = timedelta(weeks=7)


def add_rounds(officer: Actor, supervisor: Actor, world: World) -> None:
    today = timezone.localdate()

    def allocated(count: int, day: date, seed: int) -> list[Case]:
        records = waiting_cases(world, count=count, allocated_on=day, seed=seed)
        return save_cases(actor=officer, records=records)

    def past_round(weeks: int, reasons: Sequence[Reason]) -> Round:
        day = today - timedelta(weeks=weeks)
        round_ = _optimised(officer, allocated(_PAST_CASES, day, weeks), day)
        _override(officer, round_, reasons)
        submit_round(actor=officer, round_=round_)
        return round_

    for weeks, reasons in _APPROVED.items():
        round_ = past_round(weeks, reasons)
        approve_round(actor=supervisor, round_=round_)
        _book_travel(officer, round_, today - timedelta(weeks=weeks) + _TRAVEL_AFTER)
    # Only what still needs someone stays unread.
    mark_read(actor=officer)
    mark_read(actor=supervisor)
    past_round(1, [_BALANCE])
    _optimised(officer, allocated(_OPEN_CASES, today, _OPEN_SEED), today)
    allocated(_WAITING_CASES, today, _WAITING_SEED)


def _optimised(officer: Actor, cases: Sequence[Case], day: date) -> Round:
    round_ = open_round(
        actor=officer,
        name=f"Week of {formatted(day - timedelta(days=day.weekday()), 'j F')}",
        fiscal_year=officer.agency.fiscal_year(timezone.localdate()),
        case_ids=[case.pk for case in cases],
    )
    run_now(request_optimisation(actor=officer, round_=round_))
    return round_


def _override(officer: Actor, round_: Round, reasons: Sequence[Reason]) -> None:
    """Move a case for each reason, to the next best affiliate that can take it."""
    board = load_board(officer, Round.objects.get(pk=round_.pk))
    movable = (case for case in board.facts.cases.values() if case.free and not case.group)
    moved: dict[int | None, Reason] = {}
    for case in movable:
        if len(moved) == len(reasons):
            break
        fits = Prospects([case], round_.fiscal_year).everywhere([case])
        others = [
            (board.score(case.pk, fit.affiliate.pk), fit.affiliate.pk)
            for fit in fits
            if not fit.obstacles and fit.affiliate.pk != board.positions[case.pk].affiliate
        ]
        if others:
            move_case(actor=officer, round_=round_, case_id=case.pk, to=max(others)[1])
            moved[case.pk] = reasons[len(moved)]
    given = {row.pk: moved[row.case_id] for row in standing_overrides(round_)}
    explain_overrides(actor=officer, round_=round_, reasons=given)


def _book_travel(officer: Actor, round_: Round, day: date) -> None:
    # A date in the next fiscal year would move the cases to a year that has no capacity yet.
    if officer.agency.fiscal_year(day) == round_.fiscal_year:
        case_ids = list(Seat.objects.filter(round=round_).values_list("case", flat=True))
        set_travel_date(actor=officer, case_ids=case_ids, day=day)
