"""The view of an agency's home page, which the top bar calls Today."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from annie.affiliates.models import PEOPLE, Affiliate
from annie.affiliates.selectors import counted_services
from annie.cases.ledger import Balances, ledger
from annie.cases.selectors import this_fiscal_year
from annie.placements.models import Round
from annie.placements.year import share_gone
from annie.reports.today import first_steps, tasks_for
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.views import agency_view


@agency_view(Permission.ENTER)
def home(request: HttpRequest, actor: Actor) -> HttpResponse:
    context: dict[str, object] = {"steps": first_steps(actor)}
    balances: Balances = {}
    if actor.can(Permission.VIEW_ROUNDS):
        year = this_fiscal_year()
        balances = ledger(year, list(Affiliate.objects.all()), counted_services())
        approved = Round.objects.filter(state=Round.State.APPROVED).select_related("decided_by")
        context.update(
            year=_year_so_far(year, balances), recent=approved.order_by("-decided_at")[:5]
        )
    return render(request, "reports/home.html", context | {"tasks": tasks_for(actor, balances)})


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
