"""The demo's two synthetic agencies, made through the same services that their users call."""

from datetime import date, timedelta

from django.db import transaction
from django.utils import timezone

from annie.affiliates.services.affiliates import save_affiliate
from annie.affiliates.services.capacity import Figure
from annie.cases.records import CaseRecord
from annie.cases.services.intake import save_cases
from annie.demo import network
from annie.demo.accounts import acting_as, demo_agency
from annie.demo.rounds import add_rounds
from annie.demo.running import run_now
from annie.scoring.models import ScorerVersion
from annie.scoring.services.activation import activate_scorer
from annie.scoring.services.drift import request_drift_check
from annie.scoring.services.series import save_series
from annie.scoring.services.training import request_training
from annie.scoring.synthetic import past_cases, waiting_cases
from annie.tenancy.actor import Actor
from annie.tenancy.models import Agency
from annie.tenancy.roles import Role
from annie.tenancy.scope import agency_scope
from estimation.synthetic import World, macro_series

# In this one, affiliates differ in whom they suit, which gives explanations something to show.
WORLD = World("paper", seed=3)
_YEARS = 7
_ADULTS = 2500  # the paper's size
# Outcomes that fell due in these last days are left for a visitor to record.
_UNRECORDED = timedelta(days=10)
_PRAIRIE = {"Tumblewick": 30, "Larkspur Halt": 20, "Windlecombe": 15}


def seed_once() -> None:
    """All or nothing. A demo that already exists is left as its users have made it."""
    with transaction.atomic():
        if Agency.objects.filter(slug="harbour").exists():
            return
        harbour = demo_agency("Harbour Welcome", "harbour", synthetic=True)
        prairie = demo_agency("Prairie Aid", "prairie", synthetic=True, accounts="prairie.")
        for agency, fill in ((harbour, _fill_harbour), (prairie, _fill_prairie)):
            with agency_scope(agency):
                fill(acting_as(agency, Role.OFFICER), acting_as(agency, Role.SUPERVISOR))


def _fill_harbour(officer: Actor, supervisor: Actor) -> None:
    today = timezone.localdate()
    past = _history(today)
    network.add_capacity(officer, supervisor, network.add_affiliates(officer), past)
    save_cases(actor=officer, records=past)
    first = min(case.allocated_on or today for case in past)
    save_series(actor=officer, series=macro_series(first, today.replace(day=1) - timedelta(days=1)))
    run_now(request_training(actor=officer))
    activate_scorer(actor=supervisor, version=ScorerVersion.objects.get())
    add_rounds(officer, supervisor, WORLD)
    run_now(request_drift_check(actor=Actor.system(officer.agency)))


def _history(today: date) -> list[CaseRecord]:
    return past_cases(WORLD, end=today, years=_YEARS, adults=_ADULTS, today=today - _UNRECORDED)


def _fill_prairie(officer: Actor, supervisor: Actor) -> None:
    """A new agency, with no history to learn from."""
    today = timezone.localdate()
    year = officer.agency.fiscal_year(today)
    figures = [
        Figure(save_affiliate(actor=officer, name=name), year, people)
        for name, people in _PRAIRIE.items()
    ]
    network.approve(officer, supervisor, figures)
    records = waiting_cases(WORLD, count=8, allocated_on=today, tied_share=0, seed=40)
    save_cases(actor=officer, records=records)
