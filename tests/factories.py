"""Small agencies built through the real services."""

from dataclasses import dataclass
from datetime import date, timedelta
from itertools import count

from django.test import Client
from django.urls import reverse
from django.utils import timezone

from annie.accounts.services.agencies import create_agency
from annie.accounts.services.members import add_member
from annie.affiliates.services.affiliates import save_affiliate
from annie.affiliates.services.capacity import Figure, decide_capacity, request_capacity
from annie.cases.models import Case
from annie.cases.services.intake import save_cases
from annie.cases.services.placing import Outline, add_outlines
from annie.jobs.models import Job
from annie.jobs.runner import perform
from annie.placements.rules import RoundRules
from annie.placements.services.optimising import request_optimisation
from annie.placements.services.rounds import open_round
from annie.records.cases import CaseRecord, Condition, Language, MemberRecord
from annie.tenancy.actor import Actor
from annie.tenancy.models import Agency
from annie.tenancy.roles import AGENCY_ROLES

PASSWORD = "a password for tests"
_numbers = count(1)


@dataclass
class Team:
    agency: Agency
    officer: Actor
    supervisor: Actor
    auditor: Actor
    administrator: Actor

    @property
    def year(self):
        return self.agency.fiscal_year(timezone.localdate())

    def url(self, name, *args):
        return reverse(name, args=[self.agency.slug, *args])

    def affiliate(self, name, capacity=None, **supports):
        affiliate = save_affiliate(actor=self.officer, name=name, **supports)
        if capacity is not None:
            self.approve_capacity(affiliate, capacity)
        return affiliate

    def approve_capacity(self, affiliate, amount, service=None, year=None):
        figures = [Figure(affiliate, year or self.year, amount, service)]
        requests = request_capacity(actor=self.officer, figures=figures)
        decide_capacity(actor=self.supervisor, requests=requests, approve=True)

    def outline(self, size, scores, number=None, **more):
        """A case with supplied scores, by affiliate, and no members."""
        outline = Outline(number or f"N{next(_numbers):04}", size, scores, **more)
        return add_outlines(actor=self.officer, outlines=[outline])[0]

    def family(self, number, *, language="Swahili", condition="", size=1, **fields):
        """A case with members and no scores: one adult, and children to make up its size."""
        adult = MemberRecord(
            seq=1,
            relationship="PA",
            nationality="COD",
            birth_date=date(1990, 1, 1),
            languages=(Language(language, native=True, speak="Good"),),
            conditions=(Condition(condition),) if condition else (),
        )
        born = timezone.localdate() - timedelta(days=2000)
        children = (MemberRecord(seq, "DA", birth_date=born) for seq in range(2, size + 1))
        fields.setdefault("allocated_on", timezone.localdate())
        save_cases(actor=self.officer, records=[CaseRecord(number, (adult, *children), **fields)])
        return Case.unscoped.get(agency=self.agency, number=number)

    def round(self, cases, *, optimised=True, name="Week 1", rules=None):
        """Solved on its own unless `rules` say otherwise, so that a test can tell the answer."""
        ids = [case.pk for case in cases]
        rules = rules or RoundRules(max_fill=110, plan_ahead=False)
        round_ = open_round(
            actor=self.officer, name=name, fiscal_year=self.year, case_ids=ids, rules=rules
        )
        if optimised:
            self.optimise(round_)
        return round_

    def optimise(self, round_):
        job = run_job(request_optimisation(actor=self.officer, round_=round_))
        assert job.state == Job.State.DONE, job.error


def make_team(slug):
    agency = create_agency(name=slug.title(), slug=slug)
    # Tests of group floors switch them on. The others are about the rules without them.
    agency.floor_groupings = []
    agency.save()
    return Team(
        agency, **{role.value: make_member(agency, role.value, [role]) for role in AGENCY_ROLES}
    )


def make_member(agency, name, roles, affiliate_ids=()):
    membership = add_member(
        actor=Actor.system(agency),
        email=f"{name}@{agency.slug}.example",
        name=f"{agency.name} {name}",
        roles=roles,
        password=PASSWORD,
        affiliate_ids=affiliate_ids,
    )
    return Actor.member(membership.user, agency.slug)


def signed_in(actor):
    client = Client()
    client.force_login(actor.user)
    return client


def run_job(job):
    """What a worker does with the job's id, in this process. Returns the job as it ended."""
    perform(job.pk)
    return Job.unscoped.get(pk=job.pk)
