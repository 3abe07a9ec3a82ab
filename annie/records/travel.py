"""A family's journey: its travel date and, where they are known, its flight, airport and time."""

import datetime as dt
import re
from dataclasses import dataclass, replace
from typing import Any, Self

LONGEST = {"flight": 40, "airport": 80}
FLIGHT_DETAILS = ("flight", "airport", "time")
_FLIGHT_NUMBER = re.compile(r"([a-z]{2,3}|[a-z]\d|\d[a-z])[ -]?(\d{1,4}[a-z]?)", re.I | re.ASCII)
_AIRPORT_CODE = re.compile(r"[a-z]{3}")


@dataclass(frozen=True, slots=True)
class Travel:
    """The day and time are those of the last landing, local to its airport, as on a ticket."""

    day: dt.date | None = None
    flight: str = ""
    airport: str = ""
    time: dt.time | None = None

    @property
    def details(self) -> tuple[str, str, dt.time | None]:
        return self.flight, self.airport, self.time

    @property
    def has_flight(self) -> bool:
        return any(self.details)

    def changed(self, **values: Any) -> Self:
        """What is left out is kept, unless the day is removed, which cancels the flight."""
        base = type(self)() if values.get("day", self.day) is None else self
        new = replace(base, **values)
        return replace(
            new,
            flight=tidy_flight(new.flight),
            airport=tidy_airport(new.airport),
            time=new.time and dt.time(new.time.hour, new.time.minute),
        )

    def to_json(self) -> dict[str, str]:
        return {name: str(getattr(self, name) or "") for name in ("day", *FLIGHT_DETAILS)}

    @classmethod
    def from_json(cls, stored: dict[str, str]) -> Self:
        day = dt.date.fromisoformat(stored["day"]) if stored["day"] else None
        time = dt.time.fromisoformat(stored["time"]) if stored["time"] else None
        return cls(day, stored["flight"], stored["airport"], time)


def tidy_flight(text: str) -> str:
    """Spell a flight number one way, so that "ua 901" after "UA901" is no change."""
    text = " ".join(text.split())
    number = _FLIGHT_NUMBER.fullmatch(text)
    return f"{number[1]}{number[2]}".upper() if number else text


def tidy_airport(text: str) -> str:
    text = " ".join(text.split())
    return text.upper() if _AIRPORT_CODE.fullmatch(text) else text
