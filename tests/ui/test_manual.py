import re
from html import unescape
from urllib.parse import urldefrag, urljoin

import pytest
from django.test import Client
from django.urls import reverse

from annie.tenancy.roles import AGENCY_ROLES
from annie.ui.manual.links import PART_BY_ROUTE, manual_url, part_for
from annie.ui.manual.pages import CONTENTS, to_html
from tests.factories import make_member, signed_in
from tests.routes.table import Route, SiteRoute, populate, routes
from tests.support import ROOT

pytestmark = pytest.mark.django_db
PAGES = sorted(path.stem for path in (ROOT / "docs").glob("*.md"))


def broken(addresses):
    """Those that Annie does not serve, or whose anchor is not on the page."""
    client, answers, found = Client(), {}, []
    for address in sorted(set(addresses)):
        path, anchor = urldefrag(address)
        answer = answers[path] = answers.get(path) or client.get(path)
        if answer.status_code != 200 or (anchor and f' id="{anchor}"' not in answer.text):
            found.append(address)
    return found


def help_links(response):
    return re.findall(r'<a class="help" href="([^"]+)"', response.text)


def test_each_part_in_the_table_exists():
    wrong = ["/manual/nothing/", "/manual/rounds/#nothing"]
    assert broken([*map(manual_url, PART_BY_ROUTE), *wrong]) == wrong


def test_the_table_covers_every_route_and_names_no_other():
    names = {route.name for route in routes(object)}
    assert {name for name in names if not part_for(name)} == {"health"}
    namespaces = {name.partition(":")[0] + ":" for name in names}
    assert set(PART_BY_ROUTE) - names - namespaces == set()


@pytest.mark.slow
def test_every_page_shows_one_link_to_its_part(team):
    objects = populate(team)
    member = signed_in(make_member(team.agency, "everything", AGENCY_ROLES))
    visits = [
        (member, route.name, team.url(route.name, *route.arguments(objects)) + route.query)
        for route in routes(Route)
        if route.method == "get"
    ]
    for route in routes(SiteRoute):
        url = reverse(route.name, args=route.arguments)
        visits += [(member, route.name, url), (Client(), route.name, url)]
    checked = 0
    for client, name, url in visits:
        response = client.get(url)
        whole = response.getvalue().lstrip().startswith(b"<!doctype")
        if whole and "Content-Disposition" not in response:
            assert help_links(response) == [manual_url(name)], name
            checked += 1
    assert checked > 60
    assert help_links(member.get(team.url("placements:create"))) == ["/manual/rounds/#start"]
    assert help_links(member.get("/nowhere/")) == ["/manual/getting-started/"]


@pytest.mark.slow
def test_every_link_and_picture_in_the_manual_works():
    addresses = []
    for name in PAGES:
        url = reverse("manual:page", args=[name])
        article = re.search("<article>.*</article>", Client().get(url).text, re.DOTALL)[0]
        assert not re.search(r"<[^>]* style=", article), name
        written = re.findall(r'<(?:a href|img src)="([^"]*)"', article)
        addresses += [urljoin(url, unescape(each)) for each in written if "://" not in each]
    assert {"/manual/files/board.png", "/manual/oversight/#review-a-round"} <= set(addresses)
    assert broken(addresses) == []


def test_the_contents_list_every_page_once():
    assert sorted(" ".join(CONTENTS.values()).split()) == PAGES


@pytest.mark.parametrize("path", ["files/..", "files/..%2FREADME.md", "files/x.png", "board/"])
def test_only_the_manuals_own_files_are_served(path):
    assert Client().get(f"/manual/{path}").status_code == 404


def test_markup_stays_text_and_a_link_to_source_code_keeps_its_words():
    html = to_html("## A `b`'s c\n\n## A b's c\n\n<script>x</script> [code](../matching/x.py)")
    assert re.findall('id="(.*?)"', html) == ["a-bs-c", "a-bs-c-1"]
    assert "<p>&lt;script&gt;x&lt;/script&gt; code</p>" in html
