"""The demo's two synthetic agencies, made through the same services that their users call."""

from collections.abc import Callable
from dataclasses import replace
from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from annie.accounts.services.agencies import change_settings
from annie.affiliates.services.affiliates import save_affiliate
from annie.affiliates.services.capacity import Figure
from annie.cases.services.intake import save_cases
from annie.demo import affiliate_setup, rounds
from annie.demo.accounts import acting_as, demo_agency
from annie.demo.clock import Clock, simulated_clock
from annie.demo.first_scorer import train_first_scorer
from annie.demo.synthetic_cases import past_cases, waiting_cases
from annie.records.cases import CaseRecord
from annie.reports.backtests.services import start_backtest
from annie.reports.oversight.checking import request_check
from annie.scoring.services.activation import activate_scorer
from annie.scoring.services.drift import request_drift_check
from annie.scoring.services.series import save_series
from annie.scoring.services.training import request_training
from annie.tenancy.actor import Actor
from annie.tenancy.models import Agency
from annie.tenancy.roles import Role
from annie.tenancy.scope import agency_scope
from estimation.synthetic import World, macro_series

# In this world affiliates differ in whom they suit, which gives explanations something to show.
WORLD = World("paper", seed=3)
_YEARS = 7
_ADULTS = 2500  # the paper's size
_PRAIRIE = {"Tumblewick": 30, "Larkspur Halt": 20, "Windlecombe": 15}
_FAMILY_NAMES = [f"Example-{letter}" for letter in "ABCDEFGH"]


def is_seeded() -> bool:
    return Agency.objects.filter(slug="harbour").exists()


def seed_once(say: Callable[[str], None] = lambda step: None) -> None:
    """Create the demo in one transaction. One that already exists is left as its users made it."""
    with transaction.atomic():
        if is_seeded():
            return
        with simulated_clock() as clock:
            _add_harbour(clock, say)
        prairie = demo_agency("Prairie Aid", "prairie", synthetic=True, accounts="prairie.")
        with agency_scope(prairie):
            _fill_prairie(acting_as(prairie, Role.OFFICER), acting_as(prairie, Role.SUPERVISOR))


def _add_harbour(clock: Clock, say: Callable[[str], None]) -> None:
    """Create an agency that imports its history, trains a scorer and places cases for months."""
    with timezone.override(Agency().time_zone):
        today, joined = timezone.localdate(), rounds.first_day() - timedelta(days=3)
        clock.go_to(joined)
    agency = demo_agency("Harbour Welcome", "harbour", synthetic=True)
    officer, supervisor = acting_as(agency, Role.OFFICER), acting_as(agency, Role.SUPERVISOR)
    with agency_scope(agency):
        say(f"Adding {_YEARS} years of synthetic families.")
        past = past_cases(
            WORLD, end=joined, years=_YEARS, adults=_ADULTS, today=joined, lifelike=True
        )
        affiliates = affiliate_setup.add_affiliates(officer)
        affiliate_setup.describe_towns(officer, affiliates)
        affiliate_setup.add_capacity(officer, supervisor, affiliates, past)
        affiliate_setup.expect_capacity_to_fill(officer, agency.fiscal_year(joined))
        save_cases(actor=officer, records=past)
        first = min(case.allocated_on or joined for case in past)
        last = today.replace(day=1) - timedelta(days=1)
        save_series(actor=officer, series=macro_series(first, last))
        say("Learning from them where families find work.")
        activate_scorer(actor=supervisor, version=train_first_scorer(officer))
        say("Placing the families of the last six months.")
        rounds.AgencySimulation(officer, supervisor, WORLD, clock).work_until(today)
        _queue_slow_work(officer, last_year_unaided=agency.fiscal_year(joined) - 1)


def _queue_slow_work(officer: Actor, last_year_unaided: int) -> None:
    """Queue the slow jobs, so that workers run them after the demo has started."""
    annie = Actor.system(officer.agency)
    request_check(actor=annie)
    request_drift_check(actor=annie)
    request_training(actor=annie)
    start_backtest(actor=officer, fiscal_year=last_year_unaided)


def _fill_prairie(officer: Actor, supervisor: Actor) -> None:
    """Fill a new agency, which has no history to learn from."""
    today = timezone.localdate()
    year = officer.agency.fiscal_year(today)
    figures = [
        Figure(save_affiliate(actor=officer, name=name), year, people)
        for name, people in _PRAIRIE.items()
    ]
    affiliate_setup.approve(officer, supervisor, figures)
    records = waiting_cases(WORLD, count=8, allocated_on=today, tied_share=0, seed=40)
    change_settings(actor=Actor.system(officer.agency), keeps_names=True)
    save_cases(actor=officer, records=list(map(_with_synthetic_names, records, _FAMILY_NAMES)))


def _with_synthetic_names(case: CaseRecord, family_name: str) -> CaseRecord:
    members = (
        replace(each, given_name=f"Person {each.seq}", family_name=family_name)
        for each in case.members
    )
    return replace(case, members=tuple(members))
