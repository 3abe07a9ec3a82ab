from annie.fields.services import add_field
from tests.routes.table import OFFICERS, PERSONAL, Route

ROUTES = [
    Route("fields:fields", OFFICERS),
    Route("fields:add", OFFICERS),
    Route("fields:edit", OFFICERS, ("field",)),
    Route("fields:act", OFFICERS, ("field",), "post"),
]


def populate(team):
    field = add_field(
        actor=team.officer,
        label="Harbour trade",
        holder="member",
        type="choice",
        choices=[PERSONAL],
    )
    return {"field": field.pk}
