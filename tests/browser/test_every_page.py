"""axe, the console and the layout on every page in the route table, in both themes."""

import pytest
from django.db import transaction

from annie.tenancy.roles import AGENCY_ROLES
from tests.browser.accessibility import COLOURS, violations
from tests.browser.layout import misfits
from tests.factories import make_member, signed_in
from tests.routes.of_referrals import staff
from tests.routes.table import AFFILIATES, Route, populate, routes

pytestmark = [pytest.mark.browser, pytest.mark.slow]


def is_a_page(response):
    whole = response.getvalue().lstrip().startswith(b"<!doctype")
    return whole and "Content-Disposition" not in response


def test_no_page_breaks_wcag_22_aa_or_overflows(team, visit):
    # Or the real workers would race `populate` for the jobs that it does itself.
    with transaction.atomic():
        objects, member = populate(team), make_member(team.agency, "everything", AGENCY_ROLES)
    everyone, affiliate = ((signed_in(actor), visit(actor, "/")) for actor in (member, staff(team)))
    checked, found = 0, []
    for route in routes(Route):
        client, page = affiliate if route.roles == AFFILIATES else everyone
        url = team.url(route.name, *route.arguments(objects)) + route.query
        if route.method == "get" and is_a_page(client.get(url)):
            page.goto(url)
            found += violations(page) + misfits(page)
            page.emulate_media(color_scheme="dark")
            found += violations(page, COLOURS)
            page.emulate_media(color_scheme="light")
            checked += 1
    assert found == []
    assert checked > 40
