"""An officer records wishes, asks what matters, and prints the interview sheet."""

import re

import pytest

from annie.affiliates.models import Affiliate
from annie.cases.models import Case
from annie.cases.services.constraints import exclude_affiliate, set_tie
from annie.cases.services.wishes import set_wishes
from annie.cases.wishes import wishes_of
from annie.fields.services import add_field
from tests.cases.families import fresh, placed
from tests.factories import signed_in


@pytest.fixture
def officer(team):
    return signed_in(team.officer)


@pytest.fixture
def towns(team):
    for label, kind in (("Population", "number"), ("Bus", "yes_no"), ("Remarks", "text")):
        add_field(actor=team.officer, label=label, holder="affiliate", type=kind)
    return [
        team.affiliate("Ash", 50, own_values={"population": 900_000, "remarks": "Slow to answer"}),
        team.affiliate("Birch", 50, own_values={"population": 80_000, "bus": True}),
        team.affiliate("Cedar", 50, own_values={"population": 12_000}, languages=["Swahili"]),
    ]


def typed(case, *rows):
    data = {"revision": fresh(case).revision}
    for at, (rank, place) in enumerate(rows):
        data |= {f"rank_{at}": rank, f"place_{at}": place}
    return data


def filled(page):
    rows = page.context["form"].rows()
    return [(int(rank.value()), place.value()) for rank, place in rows if place.value()]


def test_ranks_are_saved_with_ties_and_without_gaps(team, officer, towns):
    ash, birch, cedar = towns
    case = team.family("A")
    url = team.url("cases:wishes", case.pk)
    assert officer.get(team.url("cases:detail", case.pk)).text.count("ishes<") == 1
    page = officer.post(url, typed(case, (1, ""), (2, " cedar"), (2, "Ash"), (5, "Birch")))
    assert wishes_of([case])[case.pk] == {cedar.pk: 1, ash.pk: 1, birch.pk: 2}
    assert "2nd choice" in officer.get(page.url).text
    assert filled(officer.get(url)) == [(1, "Ash"), (1, "Cedar"), (2, "Birch")]

    set_wishes(actor=team.officer, case=case, ranks={ash.pk: 2})
    officer.post(url, typed(case, (2, "Ash")))
    assert wishes_of([case])[case.pk] == {ash.pk: 2}


def test_mistakes_and_more_rows_keep_what_was_typed_and_save_nothing(team, officer, towns):
    case = team.family("A")
    url = team.url("cases:wishes", case.pk)
    page = officer.post(url, typed(case, (1, "Ash"), (2, "Ash"), (3, "Ceder"), ("", "Birch")))
    for said in ("already in a row above", "Did you mean", "Give this place a rank", '"Ceder"'):
        assert said in page.text
    page = officer.post(url, typed(case, *[(1, "")] * 4, (7, "Ash")) | {"more": "1"})
    assert (filled(page), page.text.count('list="places"')) == ([(7, "Ash")], 8)
    page = officer.post(url, typed(case, (1, "Ash")) | {"revision": 999})
    assert "Someone else has just changed this case" in page.text
    assert wishes_of([case]) == {}


def test_a_wish_that_cannot_be_met_is_saved_and_the_officer_is_told(team, officer, towns):
    ash, birch, _ = towns
    case = team.family("A", language="Dari")
    exclude_affiliate(actor=team.officer, case=case, affiliate=ash, cause="safety")
    set_tie(actor=team.officer, case=case, affiliate=birch)
    data = typed(case, (1, "Ash"), (2, "Cedar"))
    page = officer.post(team.url("cases:wishes", case.pk), data, follow=True)
    assert "something stands against 2 of them" in page.text
    card = page.text.partition("<h2>Wishes</h2>")[2].partition("</section>")[0]
    for said in ("kept from here (safety)", "No support for language (Dari)", "is tied to"):
        assert said in card


def test_a_proposal_follows_what_matters_and_counts_only_once_saved(team, officer, towns):
    ash, birch, cedar = towns
    case = team.family("A")
    url = team.url("cases:what_matters", case.pk)
    assert "Choose at least one thing" in officer.post(url, {}).text
    assert filled(officer.post(url, {"own_population": "low"})) == [(1, "Cedar"), (2, "Birch")]
    wanted = {"own_population": "high", "language": "yes"}
    assert filled(officer.post(url, wanted)) == [(1, "Ash"), (1, "Cedar"), (2, "Birch")]
    page = officer.post(url, wanted | {"most_language": "on"})
    assert filled(page) == [(1, "Cedar"), (2, "Ash"), (3, "Birch")]
    assert "Population: 80,000, larger than at 1 other place." in page.text
    assert wishes_of([case]) == {}

    exclude_affiliate(actor=team.officer, case=case, affiliate=ash, cause="safety")
    page = officer.post(url, wanted | {"own_bus": "yes"})
    assert filled(page) == [(1, "Birch"), (2, "Cedar")]
    officer.post(team.url("cases:wishes", case.pk), typed(case, *filled(page)))
    assert wishes_of([case])[case.pk] == {birch.pk: 1, cedar.pk: 2}


def test_too_few_families_of_one_origin_are_never_told(team, officer, towns):
    for number, town in enumerate([towns[0]] * 2 + [towns[1]] * 3):
        placed(team, town, team.family(f"P{number}"))
    case = team.family("A")
    page = officer.post(team.url("cases:what_matters", case.pk), {"families": "yes"})
    assert filled(page) == [(1, "Birch")]
    sheet = officer.get(team.url("cases:interview_sheet", case.pk)).text
    assert re.findall(r"placed here:</span> \D*(\d+)", sheet) == ["3"]


def test_the_sheet_is_the_same_with_an_exclusion_and_keeps_remarks_off(team, officer, towns):
    case = team.family("A")
    Affiliate.objects.filter(name="Birch").update(status="paused")

    def sheet(**chosen):
        page = officer.get(team.url("cases:interview_sheet", case.pk), chosen)
        return page.text.partition("<main")[2]

    before = sheet()
    exclude_affiliate(actor=team.officer, case=case, affiliate=towns[0], cause="safety")
    assert sheet() == before
    assert [each in before for each in ("900,000", "Slow to", "Birch")] == [True, False, False]
    assert [each in sheet(shown="remarks") for each in ("900,000", "Slow to")] == [False, True]
    assert "Cedar" in sheet(shown="no such field")


def test_the_sheet_picks_the_familys_language_out_of_a_long_list(team, officer):
    others = ["Arabic", "Dari", "Farsi", "Nepali", "Pashto", "Somali", "Urdu"]
    team.affiliate("Ash", 50, languages=[*others, "Swahili"], city="Ash", region="Kent")
    team.affiliate("Birch", 50, languages=others, city="Deal", region="Kent")
    team.affiliate("Cedar", 50, languages=others[:2])
    case = team.family("A")
    Case.objects.filter(pk=case.pk).update(language="Swahili", spoken_languages=[])
    profiles = officer.get(team.url("cases:interview_sheet", case.pk)).context["profiles"]
    read = [(place.location_beside_name, dict(facts)["Languages"]) for place, facts in profiles]
    assert read == [
        ("Kent", "Swahili, among 8"),
        ("Deal, Kent", "7, but not yours"),
        ("", "Arabic, Dari"),
    ]
