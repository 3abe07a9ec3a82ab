"""Fills a small synthetic agency with one of everything that a release can store."""

from dataclasses import replace
from datetime import time, timedelta
from unittest.mock import patch

from django.utils import timezone

from annie.accounts.services.agencies import change_settings, create_agency
from annie.affiliates.services.counted_services import save_service
from annie.affiliates.services.supports import add_support, record_offers
from annie.cases.models import Case, Member
from annie.cases.services.intake import save_cases
from annie.cases.services.outcomes import record_outcomes
from annie.cases.services.travel import set_travel_date
from annie.cases.services.wishes import set_wishes
from annie.demo.synthetic_cases import waiting_cases
from annie.fields.services import add_field
from annie.imports.services.words import store_words
from annie.placements.objections.models import Objection
from annie.placements.objections.services import answer_objection
from annie.placements.rules import RoundRules
from annie.placements.services.trade_off import request_trade_off
from annie.scoring.services.activation import activate_scorer
from annie.tenancy.roles import AGENCY_ROLES
from annie.tenancy.scope import agency_scope
from estimation.synthetic import World
from tests.accounts.support import sign_in
from tests.accounts.test_two_step import turn_on
from tests.factories import Team, make_member, run_job
from tests.referrals.referring import accept
from tests.rounds import Table
from tests.routes.table import populate
from tests.scoring.histories import END, train_quickly
from tests.scoring.test_own_fields import past, trained


def fill():
    """`populate` makes whatever has a page. Add anything else here, and to `reading._DETAILS`."""
    agency = create_agency(name="Harbour", slug="harbour", synthetic=True)
    team = Team(
        agency, **{role.value: make_member(agency, role.value, [role]) for role in AGENCY_ROLES}
    )
    with agency_scope(agency):
        objects = populate(team)
        change_settings(actor=team.administrator, keeps_names=True, objection_contact="The desk")
        agency.refresh_from_db()
        towns = team.affiliate("Keepton", 12), team.affiliate("Keepwell", 30)
        _own_fields(team, towns)
        _scorer_of_trades(team, towns)
        cases = _named_cases(team)
        _approved_round(team, towns, cases)
        _follow_up(team, cases[0], objects)
        store_words({("relationship", "Partner in life"): "SPOUSE"})
    two_step_key, _ = turn_on(sign_in(team.auditor.user.email).client)
    return {"objects": objects, "two_step_key": two_step_key}


def _own_fields(team, towns):
    """One of each type, with a support and a counted service that rest on them."""
    by = {"actor": team.officer}
    for label, holder, kind, choices in (
        ("Trade", "member", "choice", ["Welder", "Tailor", "Falconer"]),
        ("Wheelchair", "member", "yes_no", []),
        ("Equipment", "member", "choices", ["Cot", "Ramp"]),
        ("Bedrooms", "case", "number", []),
        ("Remarks", "case", "text", []),
    ):
        add_field(**by, label=label, holder=holder, type=kind, choices=choices)
    support = add_support(**by, name="Step-free homes", field="own_wheelchair")
    record_offers(**by, support=support, offers=dict.fromkeys(towns, True))
    service = save_service(**by, name="Bedrooms to let", rule="total", field="own_bedrooms")
    team.approve_capacity(towns[0], 8, service)


def _scorer_of_trades(team, towns):
    history = [replace(past(n), affiliate=towns[n % 2].name) for n in range(240)]
    save_cases(actor=team.officer, records=history)
    with patch("estimation.train", train_quickly):
        activate_scorer(actor=team.supervisor, version=trained(team, "trade"))


def _named_cases(team):
    records = []
    for at, case in enumerate(waiting_cases(World(), count=6, allocated_on=END, tied_share=0)):
        values = {"trade": ("welder", "tailor")[at % 2], "wheelchair": at < 1, "equipment": ["cot"]}
        head = replace(case.members[0], given_name="Zoë", family_name="مثال", own_values=values)
        of_case = {"bedrooms": 2, "remarks": "Synthetic"}
        records.append(replace(case, members=(head, *case.members[1:]), own_values=of_case))
    return save_cases(actor=team.officer, records=records)


def _approved_round(team, towns, cases):
    """It has a new agency's floors, wishes, their trade-off and an override."""
    for case in cases[1:4]:
        set_wishes(actor=team.officer, case=case, ranks={towns[1].pk: 1, towns[0].pk: 2})
    table = Table(team, team.round(cases, name="Week 2", rules=RoundRules.usual(team.agency)))
    at = table.board().positions[cases[0].pk].affiliate
    table.move(cases[0], towns[0] if at == towns[1].pk else towns[1])
    table.lock(cases[0])
    table.optimise()
    run_job(table.act(request_trade_off))
    table.submit()
    table.approve()


def _follow_up(team, case, objects):
    by = {"actor": team.officer}
    accept(team.officer, Case.objects.get(pk=case.pk))
    flight = {"flight": "XX 123", "airport": "JFK", "time": time(14, 5)}
    set_travel_date(**by, case_ids=[case.pk], day=timezone.localdate() + timedelta(9), **flight)
    settled = Member.objects.get(case=objects["cases_arrived"])
    record_outcomes(**by, outcomes={settled.pk: True}, kind=objects["outcome"])
    objection = Objection.objects.get(pk=objects["objection"])
    answer_objection(actor=team.supervisor, objection=objection, upheld=False, text="It stands.")
