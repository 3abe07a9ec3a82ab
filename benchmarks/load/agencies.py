"""Synthetic agencies with seven years behind them, and two rounds open in each."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import timedelta
from functools import cache

from django.db import connection
from django.utils import timezone

import estimation
from annie.accounts.services.agencies import create_agency
from annie.accounts.services.members import add_member
from annie.affiliates.models import Affiliate
from annie.affiliates.selectors import counted_services
from annie.cases.ledger import ledger
from annie.cases.models import Case
from annie.cases.services.intake import save_cases
from annie.demo import affiliate_setup
from annie.demo.inline_jobs import run_now
from annie.demo.synthetic_cases import past_cases, waiting_cases
from annie.placements.board.facts import balances_to_json
from annie.placements.models import Round, Seat
from annie.placements.rules import RoundRules
from annie.placements.services.optimising import request_optimisation
from annie.placements.services.rounds import open_round
from annie.records.cases import CaseRecord
from annie.scoring.scores import people_in
from annie.scoring.selectors import history, outcomes_known
from annie.scoring.services.activation import activate_scorer
from annie.scoring.services.training import store_candidate
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.scope import agency_scope
from benchmarks.installation import session_cookie
from benchmarks.load.officer import Account
from benchmarks.load.trail import lengthen_trail
from estimation.synthetic import World

ROUNDS, ROUND_CASES = 2, 50
_LEARNED_FROM = 600


@cache
def past(count: int) -> list[CaseRecord]:
    """Every agency gets the same cases, which saves time and is no easier for the database."""
    today = timezone.localdate()
    cases = past_cases(World(), end=today, adults=int(count * 1.3) + 50, today=today)
    if len(cases) < count:
        raise SystemExit("The synthetic population came out too small.")
    return cases[-count:]


def seed_agency(number: int, *, cases: int, entries: int, officers: int) -> list[Account]:
    """The first of its officers is also a supervisor."""
    agency = create_agency(name=f"Synthetic {number}", synthetic=True)
    system, staff = Actor.system(agency), []
    for at in range(max(officers, 2)):
        roles = ["officer"] if at else ["supervisor"]
        email = f"officer{at}@{agency.slug}.example"
        member = add_member(actor=system, email=email, name=f"Officer {at}", roles=roles)
        staff.append(Actor.member(member.user, agency.slug))
    supervisor, officer = staff[:2]
    with agency_scope(agency):
        records = past(cases - ROUNDS * ROUND_CASES)
        affiliate_setup.add_capacity(
            officer, supervisor, affiliate_setup.add_affiliates(officer), records
        )
        save_cases(actor=officer, records=records)
        # Autovacuum would do it within a minute. Until then, plans are made for empty tables.
        connection.cursor().execute("ANALYZE cases_case, cases_member")
        _train(officer, supervisor)
        lengthen_trail(entries, staff, _past_rounds(officer, supervisor))
        boards = [_open_round(officer, seed) for seed in range(ROUNDS)]
        case_ids = list(Case.objects.values_list("pk", flat=True))
        places = list(Affiliate.objects.values_list("pk", flat=True))
        return [
            Account(
                session_cookie(actor),
                agency_url("home"),
                boards[at % ROUNDS],
                case_ids,
                places,
                not at,
            )
            for at, actor in enumerate(staff[:officers])
        ]


def _train(officer: Actor, supervisor: Actor) -> None:
    """Train a real scorer on the latest cases, leaving out the slower models."""
    latest = list(history().reverse().values_list("pk", flat=True)[:_LEARNED_FROM])
    people = people_in(history().filter(pk__in=latest))
    training = estimation.train(people, models=("constant", "hierarchical"), synthetic=True)
    version = store_candidate(actor=officer, training=training, known=outcomes_known())
    activate_scorer(actor=supervisor, version=version)


def _past_rounds(officer: Actor, supervisor: Actor) -> Sequence[Seat]:
    """Insert one approved round a week directly into the tables."""
    weeks = defaultdict(list)
    for pk, place, day in history().values_list("pk", "affiliate", "allocated_on"):
        assert day is not None
        weeks[day - timedelta(days=day.weekday())].append((pk, place))
    agency, rules = officer.agency, RoundRules.usual(officer.agency).to_json()
    affiliates = list(Affiliate.objects.all())
    room = balances_to_json(ledger(agency.fiscal_year(max(weeks)), affiliates, counted_services()))
    now, today = timezone.now(), timezone.localdate()
    rounds = Round.objects.bulk_create(
        Round(
            name=f"Week of {monday}",
            fiscal_year=agency.fiscal_year(monday),
            state=Round.State.APPROVED,
            rules=rules,
            first_rules=rules,
            closing_room=room,
            submitted_by=officer.user,
            submitted_at=now - (today - monday),
            decided_by=supervisor.user,
            decided_at=now - (today - monday),
        )
        for monday in weeks
    )
    scores = {str(each.pk): 0.5 for each in affiliates}
    seats = (
        Seat(
            round_id=round_.pk,
            case_id=pk,
            undecided=False,
            affiliate_id=place,
            advised=True,
            recommended_id=place,
            closing_scores=scores,
        )
        for round_, placed in zip(rounds, weeks.values(), strict=True)
        for pk, place in placed
    )
    return Seat.objects.bulk_create(seats, batch_size=2000)


def _open_round(officer: Actor, seed: int) -> str:
    today = timezone.localdate()
    records = waiting_cases(World(), count=ROUND_CASES, allocated_on=today, seed=seed)
    round_ = open_round(
        actor=officer,
        name=f"Round {seed + 1}",
        fiscal_year=officer.agency.fiscal_year(today),
        case_ids=[case.pk for case in save_cases(actor=officer, records=records)],
    )
    run_now(request_optimisation(actor=officer, round_=round_))
    return agency_url("placements:board", round_.pk)
