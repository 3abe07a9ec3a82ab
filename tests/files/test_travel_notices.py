import io
from datetime import date, datetime, time

import pytest
import xlsxwriter

from annie.files.layouts.detection import detect_file_kind
from annie.files.layouts.travel import TRAVEL
from annie.files.tables.faults import BadValue
from annie.files.tables.times import parse_time
from annie.records.travel import Travel

BOOKED = Travel(date(2027, 1, 24), "ZQ1", "ORD", time(14, 35))


def read(content):
    return TRAVEL.read(TRAVEL.open(content.encode() if isinstance(content, str) else content))


@pytest.mark.parametrize(
    "text",
    [
        "14:35",
        "14:35:00",
        "2:35 PM",
        "2:35pm",
        "2.35 p.m.",
        "235P",
        "1435",
        "1435 hrs",
        "14h35",
        "14.35",
        "14:35 Uhr",
        "١٤:٣٥",
        "0.607638889",
        "0,607638889",
        "46411.607638889",
        "1899-12-31 14:35:00",
        "14:35 (local)",
    ],
)
def test_ways_to_write_a_time(text):
    assert parse_time(text) == time(14, 35)


def test_times_round_midnight_and_noon():
    texts = ("12:05 AM", "12 pm", "noon", "0.5", "0000", "935")
    expected = [time(0, 5), time(12), time(12), time(12), time(0), time(9, 35)]
    assert [parse_time(text) for text in texts] == expected


@pytest.mark.parametrize(
    "text",
    [
        "9",
        "14.3",
        "0.25",
        "25:00",
        "14:60",
        "14:35Z",
        "14:35 UTC",
        "06:10+1",
        "13:00 AM",
        "evening",
        "9:00-11:00",
    ],
)
def test_a_doubtful_time_is_refused(text):
    with pytest.raises(BadValue):
        parse_time(text)


@pytest.mark.parametrize(
    "content",
    [
        "Case #,Date,Flt #,Dest,ETA\nA,24JAN27,zq 1,ord,1435",
        "File number,ETA,Airline,Flight No.,Airport\nA,1/24/2027 2:35 PM,ZQ,1,ORD",
        "Dossier;Date d'arrivée;Vol;Aéroport;Heure\nA;24/01/2027;ZQ1;ORD;14h35",
        "Case,Departure Date,Departure Time,Departure Airport,Flight,Arrival Date,Arrival Time,"
        "Arrival Airport\nA,2027-01-23,22:00,NBO,ZQ1,2027-01-24,14:35,ORD",
        "Case,Sex,Travel Date,Flight,Airport,Time\nA,F,2027-01-24,ZQ1,ORD,14:35\nA,M,,,,",
    ],
)
def test_notices_are_recognised_and_read(content):
    assert detect_file_kind(content.encode()) == "travel"
    reading = read(content)
    assert (reading.errors, [each.travel for each in reading.records]) == ((), [BOOKED])


@pytest.mark.parametrize(
    "header",
    ["Case,Arrival Date,Affiliate", "Case,Travel Date,Size", "Case,Date,Flight,Nationality"],
)
def test_files_of_cases_are_not_taken_for_travel(header):
    assert detect_file_kind(f"{header}\nA,2027-01-24,3".encode()) == "arrivals"


def test_excels_own_dates_and_times():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        page, moment = book.add_worksheet(), datetime(2027, 1, 24, 14, 35)  # noqa: DTZ001
        page.write_row(0, 0, ["Case", "Travel Date", "Time"])
        page.write_column(1, 0, ["A", "B", "C", "D"])
        for row, value in enumerate([moment.date(), moment, moment.date(), moment.date()], 1):
            page.write_datetime(row, 1, value, book.add_format({"num_format": "m/d/yy h:mm"}))
        for row, value in ((1, moment.time()), (4, time(0))):
            page.write_datetime(row, 2, value, book.add_format({"num_format": "h:mm AM/PM"}))
    times = [each.travel.time for each in read(file.getvalue()).records]
    assert times == [time(14, 35), time(14, 35), None, time(0)]


def test_two_legs_and_an_unknown_status_are_errors():
    reading = read(
        "Case,Date,Flight,Status\nA,2027-01-24,ZQ1,\nA,2027-01-24,ZQ2,\nB,2027-01-24,,On hold\n"
        "C,2027-01-24,ZQ1,Canceled\nD,TBD,TBD,"
    )
    assert [(each.row, each.column) for each in reading.errors] == [(3, "Flight"), (4, "Status")]
    assert [(each.case, each.cancelled) for each in reading.records] == [("C", True), ("D", False)]
