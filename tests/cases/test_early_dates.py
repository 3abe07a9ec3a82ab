"""A travel or arrival date before the allocation: pages ask, and imports and the API warn."""

import json
import re
from datetime import date

import pytest

from annie.audit.selectors import entries
from annie.cases.services.cancelling import cancel_cases
from annie.cases.services.travel import record_arrival, set_travel_date
from annie.cli import main
from tests.api.support import Api
from tests.cases.families import family, fresh, placed
from tests.cases.test_case_pages import Filled
from tests.factories import signed_in
from tests.imports.importing import imported, messages, previewed

ALLOCATED, TRUE, SLIP = date(2025, 2, 1), date(2025, 3, 5), date(2024, 3, 5)
PROBLEM = "date, 5 Mar 2024, is before the allocation on 1 Feb 2025."
EFFECT = "from the capacity of fiscal year 2025 to that of 2024"


@pytest.fixture
def case(team):
    office = team.affiliate("Alder", 20)
    team.approve_capacity(office, 20, year=2024)
    return placed(team, office, family(team, number="007", allocated_on=ALLOCATED), year=2025)


def ticked(page):
    return {"early_dates": re.search(r'name="early_dates" value="(\w+)"', page.text)[1]}


def prepare(team, case, act):
    if act == "rebook":
        cancel_cases(actor=team.officer, case_ids=[case.pk], note="Ill")
    elif act == "correct":
        record_arrival(actor=team.officer, case_ids=[case.pk], day=TRUE)


@pytest.mark.slow
@pytest.mark.parametrize("act", ["travel", "arrive", "rebook", "correct"])
def test_a_page_asks_keeps_the_typing_and_saves_only_once_answered(team, case, act):
    prepare(team, case, act)
    client, before = signed_in(team.officer), (fresh(case).revision, entries().count())
    url = team.url(*("cases:correct_arrival", case.pk) if act == "correct" else ("cases:act", act))
    typed = {"case": case.pk, "confirmed": 1, "to_former": "yes", "revision": before[0]}
    typed |= {"day": SLIP, "note": "By telephone"}
    page = client.post(url, typed)
    assert page.status_code == 200
    for shown in (PROBLEM, EFFECT, 'value="2024-03-05"', "By telephone"):
        assert shown in page.text
    assert client.post(url, typed).status_code == 200
    # The tick answers one question, and not a second slip.
    assert "6 Mar 2024" in client.post(url, typed | ticked(page) | {"day": "2024-03-06"}).text
    assert (fresh(case).revision, entries().count()) == before
    assert client.post(url, typed | ticked(page)).status_code == 302
    assert fresh(case).fiscal_year == 2024


def test_many_cases_are_asked_about_together_and_only_the_early_ones_are_named(team, case):
    others = [
        placed(team, case.affiliate, family(team, number=number, allocated_on=day), year=2025)
        for number, day in (("008", ALLOCATED), ("SAME-DAY", SLIP), ("UNDATED", None))
    ]
    ids = [each.pk for each in (case, *others)]
    client, url = signed_in(team.officer), team.url("cases:act", "travel")
    page = client.post(url, {"case": ids, "confirmed": 1, "day": SLIP})
    assert "Each of cases 007, 008: The travel" in page.text
    assert page.text.count("before the allocation") == 1
    assert [fresh(each).travel_on for each in others] == [None] * 3
    assert client.post(url, {"case": ids, "confirmed": 1, "day": ALLOCATED}).status_code == 302


@pytest.mark.slow
@pytest.mark.parametrize("service", [set_travel_date, record_arrival])
def test_moving_the_allocation_later_is_asked_about_once(team, case, service):
    service(actor=team.officer, case_ids=[case.pk], day=TRUE)
    client, url = signed_in(team.officer), team.url("cases:edit", case.pk)
    page = client.post(url, Filled(client.get(url)).data | {"allocated_on": "2026-02-01"})
    assert "is before the allocation on 1 Feb 2026." in page.text
    assert "stays in the capacity of fiscal year 2025" in page.text
    assert fresh(case).allocated_on == ALLOCATED
    assert client.post(url, Filled(page).data | ticked(page)).status_code == 302
    assert fresh(case).allocated_on == date(2026, 2, 1)
    assert client.post(url, Filled(client.get(url)).data | {"pool": "Other"}).status_code == 302


@pytest.mark.slow
@pytest.mark.parametrize("act", ["set-travel-date", "record-arrival", "rebook", "correct"])
def test_the_api_accepts_it_with_a_warning(team, case, act):
    prepare(team, case, act)
    api = Api(team.officer)
    if act == "correct":
        body = {"revision": fresh(case).revision, "note": "By telephone"}
        answer = api.post(f"cases/{case.pk}/correct-arrival/", day=SLIP, **body)
    else:
        answer = api.post(f"cases/{act}/", cases=[case.pk], day=SLIP)
    [warning] = answer["warnings"]
    assert all(part in warning for part in ("Case 007", PROBLEM, EFFECT))
    assert fresh(case).fiscal_year == 2024


def test_the_api_warns_of_a_later_allocation_and_not_of_dates_in_order(team, case):
    api, path = Api(team.officer), f"cases/{case.pk}/"
    assert api.post("cases/set-travel-date/", cases=[case.pk], day=TRUE)["warnings"] == []
    answer = api.patch(path, revision=fresh(case).revision, allocated_on="2025-04-01")
    assert answer["allocated_on"] == "2025-04-01"
    assert "is before the allocation on 1 Apr 2025" in answer["warnings"][0]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("columns", "cells", "told"),
    [
        ("Arrival Date", "2024-03-05", EFFECT),
        ("Allocation Date", "2025-04-01", "stays in the capacity of fiscal year 2025"),
        ("Allocation Date,Arrival Date", "2025-02-01,2024-03-05", "capacity of that date's"),
    ],
)
def test_an_import_warns_once_whichever_date_it_brings(team, case, columns, cells, told):
    set_travel_date(actor=team.officer, case_ids=[case.pk], day=TRUE)
    content, before = f"Case Number,Seq,{columns}\n007,1,{cells}\n", fresh(case).revision
    notes = messages(previewed(team, "arrivals", content), "notes")
    [warning] = [note for note in notes if "allocation" in note]
    assert told in warning
    imported(team, "arrivals", content)
    assert fresh(case).revision > before


def test_check_accepts_it_and_names_the_effect_on_capacity(tmp_path, capsys):
    file = tmp_path / "arrivals.csv"
    file.write_text("Case Number,Seq,Allocation Date,Arrival Date\n007,1,2025-02-01,2024-03-05\n")
    assert main(["check", str(file), "--json"]) == 0
    warnings = json.loads(capsys.readouterr().out)["warnings"]
    assert any("before its allocation" in each and "capacity" in each for each in warnings)
