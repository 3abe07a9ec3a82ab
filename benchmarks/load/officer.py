"""One officer: a board that polls as its script does, and other pages opened in a second tab."""

import random
import re
import threading
import time
from typing import NamedTuple
from urllib.parse import urlencode
from uuid import uuid4

from benchmarks.load.tab import Answer, Measurements, Move, Tab

# These are the polling intervals of static/annie/js/board/sync.js.
_IDLE_SECONDS, _LONGEST_IDLE_SECONDS, _IDLE_PER_POLL = 3.0, 15.0, 20
_BUSY_SECONDS, _LONGEST_BUSY_SECONDS, _BUSY_GROWTH = 0.15, 1.0, 1.2
_ON_THE_BOARD = {"move": 60, "lock": 20, "case panel": 12, "optimise": 5, "board": 3}
SOLVED = "optimise, click to result"
_TILE = re.compile(r'<li id="case-(\d+)" class="tile ([^"]*)"[^>]*? data-at="(\d*)"')


class Account(NamedTuple):
    """A signed-in officer's session, and the addresses and ids that they work with."""

    session: str
    home: str
    board: str
    case_ids: list[int]
    places: list[int]
    supervises: bool


class Officer:
    """Half of what they do is on the board, and half is opening other pages."""

    def __init__(
        self, address: str, account: Account, record: Measurements, pace: float, seed: int
    ) -> None:
        self._address, self._account, self._record = address, account, record
        self._pace, self._chance = pace, random.Random(seed)
        self._browsing = random.Random(f"browsing {seed}")
        self._tab = Tab(address, account.session, record)
        # This holds each case's affiliate, and whether the case is locked.
        self._tiles: dict[int, tuple[str, bool]] = {}
        self._mark = self._seen = ""
        self._optimising_since: float | None = None
        self._busy = False
        self._busy_wait = self._last_poll = 0.0

    def threads(self, until: float) -> list[threading.Thread]:
        return [threading.Thread(target=work, args=[until]) for work in (self._work, self._browse)]

    def _pause(self, chance: random.Random) -> float:
        """Each of the two tabs acts half as often as the officer does."""
        return 2 * self._pace * chance.uniform(0.5, 1.5)

    def _work(self, until: float) -> None:
        time.sleep(self._chance.uniform(0, self._pace))
        self._open_board()
        next_act = time.monotonic() + self._chance.random() * self._pause(self._chance)
        while time.monotonic() < until:
            time.sleep(max(0, min(self._until_poll(), next_act - time.monotonic())))
            if time.monotonic() >= next_act:
                self._act()
                next_act = time.monotonic() + self._pause(self._chance)
            else:
                self._poll()

    def _until_poll(self) -> float:
        longer = min(self._busy_wait * _BUSY_GROWTH or _BUSY_SECONDS, _LONGEST_BUSY_SECONDS)
        self._busy_wait = longer if self._busy else 0.0
        idle = min(max(_IDLE_SECONDS, _IDLE_PER_POLL * self._last_poll), _LONGEST_IDLE_SECONDS)
        return self._busy_wait or idle

    def _poll(self) -> None:
        query, began = urlencode({"mark": self._mark, "seen": self._seen}), time.monotonic()
        self._show(self._tab.ask("poll", f"{self._account.board}poll/?{query}", script=True))
        self._last_poll = time.monotonic() - began

    def _open_board(self) -> None:
        answer = self._tab.ask("board", self._account.board)
        if found := re.search(r'data-mark="([^"]*)" data-seen="([^"]*)"', answer.text):
            self._mark, self._seen = found.groups()
        self._show(answer)

    def _act(self) -> None:
        chance, board = self._chance, self._account.board
        [kind] = chance.choices(list(_ON_THE_BOARD), list(_ON_THE_BOARD.values()))
        movable = [pk for pk, (_, locked) in self._tiles.items() if not locked]
        if not movable:
            self._record.errors.append("board: no case could be read from it")
            return
        case_id = chance.choice(list(self._tiles) if kind == "lock" else movable)
        at, locked = self._tiles[case_id]
        if kind == "board":
            self._open_board()
        elif kind == "case panel":
            self._tab.ask(kind, f"{board}cases/{case_id}/", script=True)
        elif kind == "lock":
            self._send(kind, action="unlock" if locked else "lock", case=case_id, at=at)
        elif kind == "optimise":
            self._optimising_since = time.perf_counter()
            self._send(kind, action=kind)
        else:
            self._tab.ask("drag preview", f"{board}cases/{case_id}/preview/", script=True)
            to = chance.choice([place for place in self._account.places if str(place) != at])
            if key := self._send(kind, action=kind, case=case_id, at=at, to=to):
                self._record.moves.append(Move(key, case_id, to))

    def _send(self, name: str, **act: object) -> str | None:
        """The act's key, if it was accepted."""
        key, path = uuid4().hex, f"{self._account.board}act/"
        answer = self._tab.ask(name, path, script=True, expect=200, **act, key=key, seen=self._seen)
        self._mark = ""
        self._show(answer)
        return key if answer.status == 200 else None

    def _show(self, answer: Answer) -> None:
        if answer.status != 200:
            return
        self._mark = answer.headers.get("Annie-Mark", self._mark)
        self._seen = answer.headers.get("Annie-Board", self._seen)
        for pk, marks, at in _TILE.findall(answer.text):
            self._tiles[int(pk)] = at, "locked" in marks.split()
        if summary := re.search(r'<header id="summary"[^>]*>', answer.text):
            self._busy = "data-busy" in summary[0]
        if self._optimising_since and not self._busy:
            took = 1000 * (time.perf_counter() - self._optimising_since)
            self._record.milliseconds[SOLVED].append(took)
            self._optimising_since = None

    def _browse(self, until: float) -> None:
        account, chance = self._account, self._browsing
        tab = Tab(self._address, account.session, self._record)
        wake = time.monotonic() + chance.random() * self._pause(chance)
        while wake < until:
            time.sleep(max(0, wake - time.monotonic()))
            pages = [
                *[("case", f"cases/{chance.choice(account.case_ids)}/")] * 3,
                ("case", f"cases/{chance.choice(list(self._tiles) or account.case_ids)}/"),
                ("case list", "cases/"),
                ("case list", f"cases/?sort=-arrived&page={chance.randint(1, 20)}"),
                ("case search", f"cases/?q={chance.randint(100, 999)}"),
                ("today", ""),
                ("round list", "rounds/"),
                ("capacity", "affiliates/"),
                ("affiliate", f"affiliates/{chance.choice(account.places)}/"),
                ("outcomes due", "cases/outcomes/"),
                *[("trail", "trail/")] * 5 * account.supervises,
            ]
            name, path = chance.choice(pages)
            tab.ask(name, account.home + path)
            wake = time.monotonic() + self._pause(chance)
