"""The view of an agency's home page, which the top bar calls Today."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone

from annie.affiliates.models import PEOPLE, Affiliate
from annie.affiliates.selectors import counted_services
from annie.cases.ledger import Balances, ledger
from annie.cases.selectors import this_fiscal_year
from annie.placements.models import Round
from annie.placements.year import share_gone
from annie.reports.today import first_steps, tasks_for
from annie.reports.today.landing import landing_for
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.views import agency_view


@agency_view(Permission.OWN_ACCOUNT)
def home(request: HttpRequest, actor: Actor) -> HttpResponse:
    steps = first_steps(actor)
    context: dict[str, object] = {"steps": steps, "today": timezone.localdate()}
    balances: Balances = {}
    if actor.can(Permission.VIEW_ROUNDS):
        year = this_fiscal_year()
        balances = ledger(year, list(Affiliate.objects.all()), counted_services())
        approved = Round.objects.filter(state=Round.State.APPROVED).select_related("decided_by")
        context.update(
            year=_year_so_far(year, balances), recent=approved.order_by("-decided_at")[:5]
        )
    in_steps = [step.task for step in steps]
    context["tasks"] = [task for task in tasks_for(actor, balances) if task not in in_steps]
    context["landing"] = landing_for(actor)
    return render(request, "reports/home.html", context)


def _year_so_far(year: int, balances: Balances) -> dict[str, float]:
    people = [each[PEOPLE] for each in balances.values()]
    approved = sum(each.approved or 0 for each in people)
    placed = sum(each.placed for each in people)
    return {
        "number": year,
        "gone": share_gone(year),
        "approved": approved,
        "placed": placed,
        "share": placed / approved if approved else 0,
        "arrived": sum(each.arrived for each in people),
        "held": sum(each.held for each in people),
    }
