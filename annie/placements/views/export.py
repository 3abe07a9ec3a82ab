from django.http import HttpRequest, HttpResponse

from annie.placements.selectors import access_round
from annie.placements.services.exporting import export_placements
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.views import agency_view


@agency_view(Permission.VIEW_ROUNDS)
def placements(request: HttpRequest, actor: Actor, pk: int, format: str) -> HttpResponse:
    return export_placements(actor=actor, round_=access_round(pk), format=format)
