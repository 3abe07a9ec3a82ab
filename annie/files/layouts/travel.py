"""Travel notices: each case's travel date, flight, airport and time."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import time
from functools import partial
from typing import Any

from annie.files.layouts.arrivals.columns import CASE
from annie.files.layouts.arrivals.parsing import case_numbers
from annie.files.layouts.cells import Cells
from annie.files.layouts.date_columns import read_dates
from annie.files.layouts.interface import Column, Sourced
from annie.files.layouts.layout import Layout
from annie.files.tables import is_missing
from annie.files.tables.faults import BadValue
from annie.files.tables.times import names_a_zone, parse_time, time_in_date
from annie.records.travel import LONGEST, Travel, tidy_airport, tidy_flight
from annie.vocabulary.spelling import plain


def _listed(text: str) -> tuple[str, ...]:
    return tuple(text.split(", "))


# Of two headers for one column the earlier wins, so those that speak of landing come first.
DAY = Column(
    "day",
    "Travel Date",
    _listed(
        "Landing Date, Arrival Date, Date of Arrival, Arr Date, Arrival Date and Time, "
        "Arrival Date/Time, ETA Date, Expected Arrival Date, Estimated Arrival Date, "
        "Scheduled Arrival Date, Expected Arrival, Scheduled Arrival, Flight Date, Date of Travel, "
        "Date d'arrivée, Date du vol, Fecha de llegada, Fecha de vuelo, Fecha de viaje, "
        "Ankunftsdatum, Reisedatum, تاريخ الوصول, تاريخ السفر, Date, Arrival, Arrives, ETA"
    ),
    required=True,
    help="The day of landing. Its cell may hold the time too.",
    example="2027-01-31",
)
FLIGHT = Column(
    "flight",
    "Flight",
    _listed(
        "Arrival Flight, Final Flight, Flight Number, Flight No, Flight #, Flt, Flt No, Flt #, "
        "Flight Code, Airline and Flight, Airline/Flight, Flight Details, Flight Info, Vol, "
        "Numéro de vol, Vuelo, Número de vuelo, Flug, Flugnummer, رقم الرحلة"
    ),
    help="The last flight of the journey.",
    example="XX123",
)
AIRPORT = Column(
    "airport",
    "Airport",
    _listed(
        "Arrival Airport, Final Destination Airport, Destination Airport, Final Airport, "
        "Arr Airport, Airport Code, Final Destination, Destination, Dest, Arriving At, To, "
        "Aéroport, Aéroport d'arrivée, Aeropuerto, Aeropuerto de llegada, Flughafen, "
        "Zielflughafen, المطار"
    ),
    help="Where the family is met: a code or a name.",
    example="ORD",
)
TIME = Column(
    "time",
    "Landing Time",
    _listed(
        "Arrival Time, Time of Arrival, Arr Time, Local Arrival Time, Arrival Time (local), "
        "ETA Time, Estimated Time of Arrival, Local Time, Time (local), Flight Time, Heure, "
        "Heure d'arrivée, Hora, Hora de llegada, Ankunftszeit, وقت الوصول, Time, ETA, STA, "
        "Arrival, Arrives"
    ),
    help="Local to the airport, such as 14:35 or 2:35 PM.",
    example="14:35",
)
_AIRLINE = Column(
    "airline", "Airline", ("Carrier", "Airline Code"), help="If it is not part of the flight."
)
_STATUS = Column(
    "status",
    "Flight Status",
    ("Travel Status", "Booking Status", "Status"),
    help="Cancelled removes the date and the flight. The case stays placed.",
)
_CANCELLED = frozenset(
    _listed("cancelled, canceled, cancel, cxl, cxld, cnx, annule, cancelado, storniert")
)
# The last five are the statuses in an export of cases.
_NOT_CANCELLED = frozenset(
    _listed(
        "booked, confirmed, scheduled, ticketed, ok, new, on time, rebooked, rescheduled, changed, "
        "moved, delayed, landed, received, placed, arrived, outcome recorded, closed"
    )
)
_NOT_YET = frozenset(_listed("tba, tbc, tbd, pending, unknown, not booked"))


@dataclass(frozen=True, slots=True)
class TravelRecord:
    case: str
    travel: Travel  # What the file leaves empty is empty here.
    cancelled: bool = False


class TravelNotices(Layout[TravelRecord]):
    key = "travel"
    title = "Travel"
    help = "The travel date, flight, airport and time of cases that are placed."
    examples = ({}, {"case": "EXAMPLE-002", "flight": "XX456", "time": "21:10"})
    fixed_columns = (CASE, DAY, FLIGHT, AIRPORT, TIME, _AIRLINE, _STATUS)

    def _entries(self, cells: Cells) -> Iterator[Sourced[TravelRecord]]:
        no_day = [text for text in cells.distinct("day") if _says_nothing(text)]
        columns: dict[str, Sequence[Any]] = {
            "day": read_dates(cells, "day", undated=no_day)["day"],
            "flight": _flights(cells),
            "airport": cells.values("airport", partial(_text, "airport"), missing=_says_nothing),
            "time": _times(cells),
            "status": _cancellations(cells),
        }
        # A notice often has a row for each passenger.
        by_case: dict[str, list[int]] = defaultdict(list)
        numbers = case_numbers(cells)
        for index, number in enumerate(numbers):
            if number:
                by_case[number.casefold()].append(index)
        for rows in by_case.values():
            values = {key: _agreed(cells, key, column, rows) for key, column in columns.items()}
            cancelled = bool(values.pop("status"))
            travel = Travel(**{key: each for key, each in values.items() if each})
            record = TravelRecord(numbers[rows[0]] or "", travel, cancelled)
            yield Sourced(record, tuple(map(cells.row_number, rows)))


def _says_nothing(text: str) -> bool:
    return is_missing(text) or plain(text) in _NOT_YET | _CANCELLED


def _text(key: str, text: str) -> str:
    text = tidy_flight(text) if key == "flight" else tidy_airport(text)
    if len(text) > LONGEST[key]:
        raise BadValue(f"This is longer than {LONGEST[key]} characters.", f"Give the {key} alone.")
    return text


def _flights(cells: Cells) -> list[str | None]:
    flights = cells.values("flight", partial(_text, "flight"), missing=_says_nothing)
    airlines = cells.values("airline", partial(_text, "flight"), missing=_says_nothing)
    return [
        tidy_flight(f"{airline} {flight}") if airline and flight and flight.isdecimal() else flight
        for airline, flight in zip(airlines, flights, strict=True)
    ]


def _times(cells: Cells) -> list[time | None]:
    for key in ("day", "time"):
        if zoned := [index for text, index in cells.distinct(key).items() if names_a_zone(text)]:
            message = "Times that name a zone were taken as they stand, as local to the airport."
            cells.warn(zoned[0], key, message, "Correct any that are in another zone.")
    times = cells.values("time", parse_time, missing=_says_nothing)
    for index, text in enumerate(cells.texts("day")):
        if times[index] is None and not cells.has_error(index):
            try:
                times[index] = time_in_date(text)
            except BadValue as problem:
                cells.error(index, "day", problem.message, problem.remedy)
    return times


def _cancellations(cells: Cells) -> list[bool | None]:
    """Whether each row cancels its flight, or None if it says nothing about travel."""
    cancelled = cells.values("status", _is_cancelled)
    for index, texts in enumerate(zip(*map(cells.texts, ("day", "flight", "time")), strict=True)):
        if any(plain(text) in _CANCELLED for text in texts):
            cancelled[index] = True
        elif cancelled[index] is None and not all(map(_says_nothing, texts)):
            cancelled[index] = False
    return cancelled


def _is_cancelled(text: str) -> bool | None:
    word = plain(text)
    if word not in _CANCELLED | _NOT_CANCELLED | _NOT_YET:
        remedy = "Write Booked or Cancelled, or leave the column out."
        raise BadValue("Annie cannot tell whether this means that the flight is on.", remedy)
    return None if word in _NOT_YET else word in _CANCELLED


def _agreed(cells: Cells, key: str, column: Sequence[Any], rows: list[int]) -> Any:
    filled = [index for index in rows if column[index] is not None]
    for index in filled:
        if column[index] != column[filled[0]]:
            message = f"Row {cells.row_number(filled[0])} gives this case other travel."
            cells.error(index, key, message, "Keep only the flight that the family is met from.")
    return column[filled[0]] if filled else None


TRAVEL = TravelNotices()
