from datetime import time

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from annie.accounts.models import Notification
from annie.accounts.services.notification_emails import email_notifications
from annie.audit.models import Entry, Note
from annie.cases.services.cancelling import cancel_cases
from annie.cases.services.flights import record_travel
from annie.cases.services.transferring import transfer_case
from annie.cases.services.travel import record_arrival, set_travel_date
from annie.common.errors import NotFound, Refused
from annie.files.layouts.detection import detect_file_kind
from annie.privacy.exporting.case_export import case_sections
from annie.privacy.services.erasure import erase_case
from annie.records.travel import Travel
from annie.referrals.arrivals import landing_this_week
from annie.tenancy.affiliate_scope import affiliate_scope
from tests.api.support import Api
from tests.cases.families import day, family, fresh, placed, timeline
from tests.factories import signed_in
from tests.imports.importing import imported, messages, previewed, verdicts
from tests.referrals.referring import decline, staff_of

FLIGHT = {"flight": "ZQ901", "airport": "Zedfield", "time": time(14, 35)}


def book(team, *cases, days=0, **details):
    ids = [case.pk for case in cases]
    set_travel_date(actor=team.officer, case_ids=ids, day=day(days), **(FLIGHT | details))


def told(actor):
    return Notification.objects.filter(user=actor.user, text__contains="travel").count()


def test_the_calendar_is_offered_once_there_is_a_flight(team):
    case, client = placed(team, team.affiliate("Alder", 20)), signed_in(team.officer)
    set_travel_date(actor=team.officer, case_ids=[case.pk], day=day(3))
    assert "Calendar" not in client.get(team.url("cases:list")).text
    book(team, case, days=3)
    assert "Calendar" in client.get(team.url("cases:list")).text


def test_a_batch_is_told_once_to_its_own_affiliate_and_email_says_no_more(
    team, staff, alder, birch, settings, mailoutbox
):
    other, cases = staff_of(team, birch, name="other"), [placed(team, alder) for _ in range(3)]
    book(team, *cases)
    book(team, *cases)
    assert (told(staff), told(other), told(team.supervisor)) == (1, 0, 0)
    book(team, *cases, days=1, flight="zq 77")
    page = signed_in(staff).get(team.url("referrals:travel_changes")).text
    assert all(words in page for words in ("Travel moved", "ZQ77", "ZQ901"))
    set_travel_date(actor=team.officer, case_ids=[cases[0].pk], day=None)
    assert (told(staff), fresh(cases[0]).travel) == (3, Travel())
    assert "Travel cancelled" in signed_in(staff).get(team.url("referrals:families")).text
    flights = [line.split()[0] for line in timeline(team, cases[0]) if "flight" in line]
    assert flights == ["booked", "moved", "cancelled"]

    settings.SENDS_EMAIL = True
    email_notifications()
    mail = "".join(each.subject + each.body for each in mailoutbox)
    entries = Entry.objects.values("before_json", "after_json")
    trail = f"{list(entries)}{list(Note.objects.values())}"
    assert "A change to travel waits" in mail
    assert not any(secret in mail + trail for secret in ("ZQ", "Zedfield", "14:35"))


def test_the_form_for_many_keeps_what_differs_and_clears_what_is_emptied(team, alder):
    one, two = placed(team, alder), placed(team, alder)
    book(team, one)
    book(team, two, flight="ZQ2")
    browser, url = signed_in(team.officer), team.url("cases:act", "travel")
    sent = {"case": f"{one.pk},{two.pk}", "confirmed": 1, "flight": "", "airport": ""}
    browser.post(url, sent | {"day": day(2), "time": "00:00"})
    assert fresh(one).travel == Travel(day(2), "ZQ901", "", time(0))
    assert fresh(two).travel == Travel(day(2), "ZQ2", "", time(0))
    assert "needs a travel date" in browser.post(url, sent | {"day": "", "time": "09:00"}).text
    browser.post(url, sent | {"day": "", "time": "00:00"})
    assert fresh(two).travel == Travel()


def test_staff_record_travel_for_their_own_families_only(team, staff, alder, birch):
    ours, theirs = placed(team, alder), placed(team, birch)
    typed = {"day": day(3), "flight": "zq 5", "airport": "ord", "time": "21:05"}
    signed_in(staff).post(team.url("referrals:travel", ours.pk), typed)
    assert fresh(ours).travel == Travel(day(3), "ZQ5", "ORD", time(21, 5))
    assert (told(team.officer), told(staff)) == (1, 0)
    for route in ("referrals:sheet", "cases:detail"):
        page = signed_in(team.officer).get(team.url(route, ours.pk))
        assert "ZQ5, landing at ORD at 21:05" in page.text
    with pytest.raises(NotFound):
        record_travel(actor=staff, travel={pk: {"day": day(9)} for pk in (ours.pk, theirs.pk)})
    assert fresh(ours).travel_on == day(3)


def test_the_api_keeps_what_is_left_out(team, staff, alder, birch):
    case, api = placed(team, alder), Api(team.officer)
    book(team, case, placed(team, birch))
    [moved] = api.post("cases/set-travel-date/", cases=[case.pk], day=str(day(4)))["results"]
    assert (moved["flight"], moved["travel_time"]) == ("ZQ901", "14:35:00")
    path = f"families/{case.pk}/travel/"
    Api(staff).patch(path, time="06:10")
    [row] = Api(staff).all("travel/", travel_from=str(day()))
    assert (row["travel"]["time"], row["before"]["time"]) == ("06:10:00", "14:35:00")
    for wrong in ("06:10Z", "06:10+02:00", 610):
        assert api.send("PATCH", path, {"time": wrong}).status_code == 400


@pytest.mark.slow
@pytest.mark.parametrize("how", ["cancel", "decline", "transfer", "erase"])
def test_a_flight_does_not_outlive_its_placement(team, staff, alder, birch, how):
    case = placed(team, alder)
    book(team, case)
    book(team, case, flight="ZQ2")
    facts = str(case_sections(team.supervisor, fresh(case))[0])
    assert "ZQ901" in facts
    assert "ZQ2" in facts
    if how == "cancel":
        cancel_cases(actor=team.officer, case_ids=[case.pk], note="Ill")
    elif how == "decline":
        decline(staff, case)
    elif how == "transfer":
        transfer_case(actor=team.officer, case=fresh(case), to=birch, note="Asked")
    else:
        erase_case(actor=team.supervisor, case=fresh(case), confirmation=case.number)
        with pytest.raises(Refused, match="erased"):
            book(team, case)
    assert fresh(case).travel == Travel(day() if how == "transfer" else None)
    assert fresh(case).former_travel is None


@pytest.mark.slow
def test_landing_this_week(team, staff, alder, birch):
    cases = {days: placed(team, alder) for days in (-1, 6, 0, 7, 1)}
    for days, case in cases.items():
        book(team, case, days=days)
    record_arrival(actor=team.officer, case_ids=[cases[1].pk], day=day())
    book(team, theirs := placed(team, birch), days=2)
    assert list(landing_this_week()) == [cases[0], theirs, cases[6]]
    with affiliate_scope(staff.affiliate_scope):
        assert list(landing_this_week()) == [cases[0], cases[6]]


@pytest.mark.slow
@pytest.mark.parametrize("route", ["referrals:calendar", "referrals:travel_changes"])
def test_lists_show_staff_their_own_in_a_constant_number_of_queries(
    team, staff, alder, birch, route
):
    def look(browser):
        browser.get(team.url(route))
        with CaptureQueriesContext(connection) as queries:
            page = browser.get(team.url(route)).text
        return len(queries), "ZQ901" in page, "ZQ2" in page

    browsers = signed_in(staff), signed_in(team.officer)
    book(team, placed(team, alder))
    book(team, placed(team, birch), flight="ZQ2")
    few = [look(each) for each in browsers]
    assert [seen[1:] for seen in few] == [(True, False), (True, True)]
    book(team, *(placed(team, alder) for _ in range(5)))
    assert [look(each) for each in browsers] == few


def test_the_calendar_refuses_a_bad_month_and_another_affiliate(team, staff, birch):
    for query in ({"month": "0001-01"}, {"month": "soon"}, {"affiliate": birch.pk}):
        assert signed_in(staff).get(team.url("referrals:calendar"), query).status_code == 404


@pytest.mark.slow
def test_flights_are_imported_moved_and_cancelled(team, staff, alder):
    one, two = (placed(team, alder, family(team, number=n)) for n in ("007", "008"))
    head = "Case No,Arrival Date,Flight No,Arrival Airport,ETA\n"
    rows = f"007,{day(3)},ZQ 1,ord,2:35 PM\n008,{day(4)},ZQ2,ORD,0910\n"
    assert verdicts(imported(team, "travel", head + rows)) == (2, 0, 0, 0)
    assert (fresh(one).travel, told(staff)) == (Travel(day(3), "ZQ1", "ORD", time(14, 35)), 1)
    rows = f"007,{day(5)},ZQ3,,\n008,Cancelled,,,\n"
    assert "no airport or time" in str(messages(previewed(team, "travel", head + rows), "notes"))
    imported(team, "travel", head + rows)
    assert fresh(one).travel == Travel(day(5), "ZQ3", "ORD", time(14, 35))
    assert (fresh(two).travel, fresh(two).status, told(staff)) == (Travel(), "placed", 2)
    family(team, number="009")
    rows = f"009,{day(5)},,,\nnobody,{day(5)},,,\n008,,ZQ4,,\n"
    assert verdicts(previewed(team, "travel", head + rows)) == (0, 0, 0, 3)


@pytest.mark.slow
@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_an_export_of_cases_imports_again_unchanged(team, alder, format):
    case, url = placed(team, alder, size=2), team.url("imports:export_cases", format)
    family(team)
    plain = signed_in(team.officer).get(team.url("imports:export_cases", "csv")).getvalue()
    assert b"Flight" not in plain
    book(team, case, airport="IRQ")
    content = signed_in(team.officer).get(url).getvalue()
    assert detect_file_kind(content) == "arrivals"
    for kind in ("arrivals", "travel"):
        assert verdicts(previewed(team, kind, content)) == (0, 0, 2, 0)
    booked = fresh(case).travel
    set_travel_date(actor=team.officer, case_ids=[case.pk], day=None)
    imported(team, "travel", content)
    assert fresh(case).travel == booked
