"""Synthetic agencies with seven years behind them, one round just referred, and two rounds open."""

from collections import Counter, defaultdict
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
from annie.placements.services.review import approve_round, submit_round
from annie.placements.services.rounds import open_round
from annie.records.cases import CaseRecord
from annie.referrals.checklist_models import Task
from annie.referrals.models import Referral
from annie.scoring.scores import people_in
from annie.scoring.selectors import history, outcomes_known
from annie.scoring.services.activation import activate_scorer
from annie.scoring.services.training import store_candidate
from annie.tenancy.actor import Actor
from annie.tenancy.links import agency_url
from annie.tenancy.scope import agency_scope
from benchmarks.installation import session_cookie
from benchmarks.load.officer import Account
from benchmarks.load.staff import StaffAccount
from benchmarks.load.trail import lengthen_trail
from benchmarks.wishes import add_wishes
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


def seed_agency(
    number: int, *, cases: int, entries: int, officers: int, staff: int
) -> tuple[list[Account], list[StaffAccount]]:
    """The first of its officers is also a supervisor."""
    agency = create_agency(name=f"Synthetic {number}", synthetic=True)
    system, members = Actor.system(agency), []
    for at in range(max(officers, 2)):
        roles = ["officer"] if at else ["supervisor"]
        email = f"officer{at}@{agency.slug}.example"
        member = add_member(actor=system, email=email, name=f"Officer {at}", roles=roles)
        members.append(Actor.member(member.user, agency.slug))
    supervisor, officer = members[:2]
    with agency_scope(agency):
        records = past(cases - (ROUNDS + 1) * ROUND_CASES)
        affiliate_setup.add_capacity(
            officer, supervisor, affiliate_setup.add_affiliates(officer), records
        )
        save_cases(actor=officer, records=records)
        # Autovacuum would do it within a minute. Until then, plans are made for empty tables.
        connection.cursor().execute("ANALYZE cases_case, cases_member")
        _train(officer, supervisor)
        lengthen_trail(entries, members, _past_rounds(officer, supervisor))
        referred = _open_round(officer, 0)
        submit_round(actor=officer, round_=referred)
        approve_round(actor=supervisor, round_=referred)
        staff_accounts = _add_staff(system, staff)
        rounds = [_open_round(officer, seed + 1) for seed in range(ROUNDS)]
        boards = [agency_url("placements:board", each.pk) for each in rounds]
        case_ids = list(Case.objects.values_list("pk", flat=True))
        places = list(Affiliate.objects.values_list("pk", flat=True))
        accounts = [
            Account(
                session_cookie(actor),
                agency_url("home"),
                boards[at % ROUNDS],
                case_ids,
                places,
                not at,
            )
            for at, actor in enumerate(members[:officers])
        ]
        return accounts, staff_accounts


def _add_staff(system: Actor, count: int) -> list[StaffAccount]:
    """Give one member of staff to each of the affiliates that have the most referrals."""
    busiest = Counter(Referral.objects.values_list("affiliate", flat=True)).most_common(count)
    if len(busiest) < count:
        raise ValueError(f"Only {len(busiest)} affiliates have referrals. Ask for fewer staff.")
    accounts, slug = [], system.agency.slug
    for place, _ in busiest:
        member = add_member(
            actor=system,
            email=f"staff{place}@{slug}.example",
            name=f"Staff {place}",
            roles=["affiliate"],
            affiliate_ids=[place],
        )
        task = Task.objects.exclude(affiliate=place).earliest("pk")
        not_theirs = task.case_id, Referral.objects.get(case=task.case_id).pk, task.pk
        session = session_cookie(Actor.member(member.user, slug))
        accounts.append(StaffAccount(session, agency_url("home"), place, not_theirs))
    return accounts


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


def _open_round(officer: Actor, seed: int) -> Round:
    """It has the rules of a new agency, which include group floors."""
    today = timezone.localdate()
    records = waiting_cases(World(), count=ROUND_CASES, allocated_on=today, seed=seed)
    case_ids = [case.pk for case in save_cases(actor=officer, records=records)]
    add_wishes(officer, case_ids)
    round_ = open_round(
        actor=officer,
        name=f"Round {seed + 1}",
        fiscal_year=officer.agency.fiscal_year(today),
        case_ids=case_ids,
    )
    run_now(request_optimisation(actor=officer, round_=round_))
    return round_
