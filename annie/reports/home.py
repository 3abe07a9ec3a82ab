from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from annie.affiliates.models import PEOPLE, Affiliate, Service
from annie.cases.ledger import ledger
from annie.cases.selectors import this_fiscal_year
from annie.placements.models import Round
from annie.placements.year import share_gone
from annie.reports.today import first_steps, tasks_for
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.views import agency_view


@agency_view(Permission.ENTER)
def home(request: HttpRequest, actor: Actor) -> HttpResponse:
    context: dict[str, object] = {"tasks": tasks_for(actor), "steps": first_steps(actor)}
    if actor.can(Permission.VIEW_ROUNDS):
        approved = Round.objects.filter(state=Round.State.APPROVED).select_related("decided_by")
        context.update(year=_year_so_far(), recent=approved.order_by("-decided_at")[:5])
    return render(request, "reports/home.html", context)


def _year_so_far() -> dict[str, float]:
    year = this_fiscal_year()
    balances = ledger(year, list(Affiliate.objects.all()), [Service(name=PEOPLE)])
    people = [each[PEOPLE] for each in balances.values()]
    approved, placed = (
        sum(each.approved or 0 for each in people),
        sum(each.placed for each in people),
    )
    return {
        "number": year,
        "gone": share_gone(year),
        "approved": approved,
        "placed": placed,
        "share": placed / approved if approved else 0,
        "arrived": sum(each.arrived for each in people),
        "held": sum(each.held for each in people),
    }
