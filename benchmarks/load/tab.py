"""A browser's tab that times its requests, and the record that all tabs share."""

import time
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from http.client import HTTPConnection, HTTPException
from typing import NamedTuple
from urllib.parse import urlencode, urlsplit

TOKEN = "t" * 32


class Move(NamedTuple):
    key: str
    case_id: int
    to: int


@dataclass
class Measurements:
    """What everyone saw and did. These are lists, because threads can append without a lock."""

    milliseconds: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    opening: dict[str, int] = field(default_factory=dict)  # This counts each kind's earliest times.
    errors: list[str] = field(default_factory=list)
    refusals: list[str] = field(default_factory=list)
    moves: list[Move] = field(default_factory=list)
    # These pair a referral's or a task's id with the state that it was given.
    answers: list[tuple[int, str]] = field(default_factory=list)
    ticks: list[tuple[int, str]] = field(default_factory=list)
    # This pairs an affiliate's id with that of each case that its staff were shown.
    shown: list[tuple[int, int]] = field(default_factory=list)

    def error_counts(self) -> list[str]:
        return [f"{count} × {error}" for error, count in Counter(self.errors).most_common()]


class Answer(NamedTuple):
    status: int
    text: str
    headers: dict[str, str]


class Tab:
    def __init__(self, address: str, session: str, record: Measurements) -> None:
        self._connection = HTTPConnection(urlsplit(address).netloc, timeout=30)
        self._cookie, self._record = f"sessionid={session}; csrftoken={TOKEN}", record

    def ask(
        self, name: str, path: str, *, script: bool = False, expect: int = 200, **form: object
    ) -> Answer:
        """Only an act on a board may be refused, as when a colleague has just moved the case."""
        headers = {"Cookie": self._cookie, **({"HX-Request": "true"} if script else {})}
        if form:
            headers |= {"Content-Type": "application/x-www-form-urlencoded", "X-CSRFToken": TOKEN}
        start = time.perf_counter()
        try:
            body = urlencode(form).encode() if form else None
            self._connection.request("POST" if form else "GET", path, body, headers)
            response = self._connection.getresponse()
            answer = Answer(response.status, response.read().decode(), dict(response.headers))
        except (OSError, HTTPException) as error:
            self._connection.close()
            self._record.errors.append(f"{name}: {type(error).__name__}")
            return Answer(0, "", {})
        self._record.milliseconds[name].append(1000 * (time.perf_counter() - start))
        if form and script and answer.status == 409:
            self._record.refusals.append(name)
        elif answer.status != expect and not (script and answer.status == 204):
            self._record.errors.append(f"{name}: status {answer.status}")
        return answer
