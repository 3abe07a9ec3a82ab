"""From the ids in a request to the agency's objects. Any other id is a 404."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.http import Http404
from django.shortcuts import get_object_or_404

from annie.accounts.models import Invitation
from annie.affiliates.models import Affiliate, Service, SupportDefinition
from annie.api.framework.operations import PathParameters
from annie.api.models import Token
from annie.audit.models import Entry
from annie.cases.models import Case
from annie.common.limits import FISCAL_YEARS
from annie.fields.models import FieldDefinition
from annie.imports.selectors import access_import, access_kind
from annie.jobs.selectors import access_job
from annie.placements.models import Round
from annie.placements.objections.models import Objection
from annie.privacy.selectors import former_members, ready_archives
from annie.referrals.checklists import checklist, tasks
from annie.referrals.models import Question, Referral
from annie.referrals.proposal_models import Proposal
from annie.referrals.proposals import proposed_figures
from annie.referrals.selectors import find_family
from annie.reports.models import Backtest
from annie.scoring.models import ScorerVersion, Series
from annie.tenancy.actor import Actor
from annie.tenancy.models import AgencyOwned, Membership

Row = TypeVar("Row", bound=AgencyOwned)
Finder = Callable[[Actor, Any], Any]


def find(model: type[Row], pk: int) -> Row:
    return get_object_or_404(model.objects, pk=pk)


def _any(model: type[AgencyOwned]) -> Finder:
    return lambda actor, pk: find(model, pk)


def _fiscal_year(actor: Actor, year: int) -> int:
    if year not in FISCAL_YEARS:
        raise Http404
    return year


# The keys are the names that parameters have in paths.
_FINDERS: dict[str, Finder] = {
    "affiliate": _any(Affiliate),
    "archive": lambda actor, pk: get_object_or_404(ready_archives(), pk=pk),
    "backtest": _any(Backtest),
    "case": _any(Case),
    "entry": lambda actor, number: get_object_or_404(Entry.objects, number=number),
    "family": lambda actor, pk: find_family(pk),
    "field": _any(FieldDefinition),
    "fiscal_year": _fiscal_year,
    "former_member": lambda actor, pk: get_object_or_404(former_members(), pk=pk),
    "import": access_import,
    "invitation": _any(Invitation),
    "item": lambda actor, pk: get_object_or_404(checklist(), pk=pk),
    "job": access_job,
    "kind": access_kind,
    "member": _any(Membership),
    "objection": _any(Objection),
    "other": _any(Case),
    "proposal": _any(Proposal),
    "proposed_figure": lambda actor, pk: get_object_or_404(proposed_figures(), pk=pk),
    "question": _any(Question),
    "referral": _any(Referral),
    "round": _any(Round),
    "scorer": _any(ScorerVersion),
    "series": _any(Series),
    "service": _any(Service),
    "task": lambda actor, pk: get_object_or_404(tasks(), pk=pk),
    "support": _any(SupportDefinition),
    "token": _any(Token),
}
PATH_PARAMETERS = PathParameters(_FINDERS, slugs={"kind"})
