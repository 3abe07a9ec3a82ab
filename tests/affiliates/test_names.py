"""Names that are alike, long or written from right to left."""

import pytest

from annie.affiliates.models import Affiliate
from annie.audit.descriptions import describe_entries
from annie.audit.selectors import entries
from estimation.plots import plot
from tests.affiliates.test_pages import FORM
from tests.factories import signed_in
from tests.imports.importing import imported, messages, previewed, verdicts

QUESTION = "This is a different affiliate"


def add(team, name, **more):
    data = {**FORM, "name": name, "spellings": "", **more}
    return signed_in(team.officer).post(team.url("affiliates:add"), data)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("known", "new"),
    [
        ("St. Mary's, Leeds", "st marys leeds"),
        ("Lutheran Services - North", "Lutheran Services (North)"),
        ("O\N{MODIFIER LETTER APOSTROPHE}Fallon", "O'Fallon"),
        ("مركز النور، عمان", "مركز النور - عمان"),
    ],
)
def test_the_page_asks_before_adding_a_name_that_differs_only_in_punctuation(team, known, new):
    team.affiliate(known)
    assert QUESTION in add(team, new).text
    assert QUESTION in add(team, new, distinct_name="an earlier try").text
    assert Affiliate.objects.count() == 1
    add(team, new, distinct_name=new)
    assert Affiliate.objects.filter(name=new).exists()


@pytest.mark.parametrize(("known", "new"), [("Office 1", "Office 2"), ("काम", "कीम"), ("?", "!")])
def test_other_names_are_added_without_a_question(team, known, new):
    team.affiliate(known)
    assert add(team, new).status_code == 302


def test_a_spelling_counts_and_the_very_same_name_is_still_refused(team):
    team.affiliate("Saint Paul", spellings=["St. Paul"])
    assert QUESTION in add(team, "St Paul").text
    assert QUESTION not in add(team, "saint paul").text
    assert Affiliate.objects.count() == 1


def test_a_rename_is_asked_about_and_any_other_edit_is_not(team):
    team.affiliate("St. Paul")
    twin = team.affiliate("St Paul")
    client, url = signed_in(team.officer), team.url("affiliates:edit", twin.pk)
    assert client.post(url, {**FORM, "name": "St Paul"}).status_code == 302
    assert QUESTION in client.post(url, {**FORM, "name": "St-Paul"}).text


def test_an_import_warns_of_lookalikes_in_the_agency_and_in_the_file_and_adds_them(team):
    team.affiliate("St. Paul")
    content = "Affiliate\nSt. Paul\nSt Paul\nAsh-Elm\nAsh/Elm\nOak\n"
    first, second = messages(previewed(team, "affiliates", content), "notes")
    assert ("St. Paul" in first, "Ash-Elm" in second) == (True, True)
    assert verdicts(imported(team, "affiliates", content)) == (4, 0, 1, 0)


def test_a_right_to_left_name_is_kept_apart_and_stays_text(team, table_of):
    place = team.affiliate("النور <b>2", 5)
    table = table_of([team.outline(1, {place: 0.5})])
    apart = "<bdi>النور &lt;b&gt;2</bdi>"
    for url in (table.url, team.url("reports:year"), team.url("cases:capacity")):
        assert apart in signed_in(team.officer).get(url).text
    (line,) = describe_entries(team.officer, entries().filter(action="affiliate.added"))
    assert apart in line.html
    assert place.name in line.text


def test_a_chart_shows_the_end_of_a_long_name():
    row = {"affiliate": "1", "people": 20, "predicted": 0.4, "low": 0.3, "high": 0.5}
    report = {"models": [{"key": "m"}], "default": "m", "synthetic": True, "affiliates": [row]}
    name = "Lutheran Immigration and Refugee Service of Greater Northfield"
    assert b"Northfield (20)" in plot(report, "affiliates", names={"1": name})
