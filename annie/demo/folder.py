"""`annie demo --load`: a problem folder as an agency with one open round."""

from dataclasses import replace
from pathlib import Path

from django.db import transaction
from django.utils import timezone
from django.utils.text import slugify

from annie.affiliates.models import Service
from annie.affiliates.services.affiliates import save_affiliate
from annie.affiliates.services.capacity import Figure
from annie.affiliates.services.counted_services import save_service
from annie.cases.services.placing import Outline, add_outlines
from annie.demo.accounts import acting_as, demo_agency
from annie.demo.affiliate_setup import approve
from annie.files.problem_folder import ProblemFolder, read_problem_folder
from annie.placements.models import Round
from annie.placements.rules import RoundRules
from annie.placements.services.rounds import open_round
from annie.tenancy.actor import Actor
from annie.tenancy.models import Agency
from annie.tenancy.roles import Role


def load_folder(path: Path) -> None:
    """Load a folder unless one of that name is loaded already, so that work survives a restart."""
    folder = read_problem_folder(path)
    name = path.resolve().name
    slug = slugify(name)[:50] or "loaded"
    if Agency.objects.filter(slug=slug).exists():
        return
    with transaction.atomic():
        agency = demo_agency(name[:150], slug, synthetic=False)
        store_folder(folder, acting_as(agency, Role.OFFICER), acting_as(agency, Role.SUPERVISOR))


def store_folder(folder: ProblemFolder, officer: Actor, supervisor: Actor) -> Round:
    year = officer.agency.fiscal_year(timezone.localdate())
    services = {
        name: save_service(actor=officer, name=name, rule=Service.Rule.SUPPLIED)
        for name in folder.services
    }
    affiliates = {
        each.id: save_affiliate(actor=officer, name=each.id) for each in folder.affiliates
    }
    figures = []
    for each in folder.affiliates:
        figures.append(Figure(affiliates[each.id], year, each.capacity))
        for name, amount in each.services.items():
            figures.append(Figure(affiliates[each.id], year, amount, services[name]))
    approve(officer, supervisor, figures)
    outlines = [
        Outline(
            number=case.id,
            size=case.size,
            scores={affiliates[name]: score for name, score in case.scores.items()},
            needs={services[name].key: amount for name, amount in case.needs.items()},
            unsupported=[affiliates[name] for name in sorted(case.unsupported)],
        )
        for case in folder.cases
    ]
    cases = add_outlines(actor=officer, outlines=outlines)
    return open_round(
        actor=officer,
        name="The whole year",
        fiscal_year=year,
        case_ids=[case.pk for case in cases],
        rules=replace(RoundRules.usual(officer.agency), plan_ahead=False),
    )
