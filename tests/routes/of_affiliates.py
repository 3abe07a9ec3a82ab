from annie.affiliates.models import Service
from annie.affiliates.services.capacity import Figure, decide_capacity, request_capacity
from annie.affiliates.services.counted_services import save_service
from annie.affiliates.services.supports import add_support
from tests.routes.table import OFFICERS, PERSONAL, READERS, SUPERVISORS, Route

ROUTES = [
    Route("cases:capacity", READERS),
    Route("cases:affiliate", READERS, ("affiliates_office",)),
    Route("affiliates:add", OFFICERS),
    Route("affiliates:edit", OFFICERS, ("affiliates_office",)),
    Route("affiliates:status", OFFICERS, ("affiliates_office",), "post"),
    Route("affiliates:requests", READERS),
    Route("affiliates:ask", OFFICERS),
    Route("affiliates:decide", SUPERVISORS, method="post"),
    Route("affiliates:withdraw", OFFICERS, method="post"),
    Route("affiliates:services", READERS),
    Route("affiliates:add_service", OFFICERS),
    Route("affiliates:edit_service", OFFICERS, ("affiliates_service",)),
    Route("affiliates:supports", READERS),
    Route("affiliates:add_support", OFFICERS),
    Route("affiliates:edit_support", OFFICERS, ("support",)),
    Route("affiliates:offers", OFFICERS, ("support",)),
]


def populate(team):
    office = team.affiliate("Harbour Heights", 10)
    service = save_service(actor=team.officer, name="Harbour homes", rule=Service.Rule.CASE)
    asked = request_capacity(
        actor=team.officer, figures=[Figure(office, team.year, 12, reason=PERSONAL)]
    )
    decide_capacity(actor=team.supervisor, requests=asked, approve=False, note=PERSONAL)
    request_capacity(actor=team.officer, figures=[Figure(office, team.year, 11, reason=PERSONAL)])
    support = add_support(actor=team.officer, name="Harbour rooms", field="size")
    return {"support": support.pk, "affiliates_office": office.pk, "affiliates_service": service.pk}
