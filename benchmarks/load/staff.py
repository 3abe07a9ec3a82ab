"""One member of an affiliate's staff, who reads about families, answers and ticks tasks."""

import random
import re
import threading
import time
from typing import NamedTuple

from benchmarks.load.tab import TOKEN, Measurements, Tab

_ACTIONS = {"list": 15, "tasks due": 10, "read": 15, "answer": 25, "tick": 35}
_DECLINED_SHARE = 0.15
_FAMILY = re.compile(r'href="[^"]*/families/(\d+)/')
_UNANSWERED = re.compile(r'/referrals/(\d+)/accept/"(?:(?!</form>).)*>Accept</button>', re.DOTALL)
_OPEN_TASK = re.compile(r'/tasks/(\d+)/"(?:(?!</form>).)*value="done"', re.DOTALL)


class StaffAccount(NamedTuple):
    session: str
    home: str
    affiliate_id: int
    # These are the ids of a case, a referral and a task at another affiliate of the same agency.
    not_theirs: tuple[int, int, int]


class StaffMember:
    """They find every family, referral and task on their own pages, as a person would."""

    def __init__(
        self, address: str, account: StaffAccount, record: Measurements, pace: float, seed: int
    ) -> None:
        self._address, self._account, self._record = address, account, record
        self._pace, self._chance = pace, random.Random(f"staff {seed}")
        self._tab = Tab(address, account.session, record)
        self._families: list[int] = []
        self._answered: set[int] = set()  # These are cases' ids.

    def threads(self, until: float) -> list[threading.Thread]:
        return [threading.Thread(target=self._work, args=[until])]

    def ask_for_what_is_not_theirs(self) -> None:
        """Anything but "not found" is an error. These requests are not among those timed."""
        untimed = Measurements(errors=self._record.errors)
        tab, home = Tab(self._address, self._account.session, untimed), self._account.home
        case, referral, task = self._account.not_theirs
        tab.ask("another's family", f"{home}families/{case}/", expect=404)
        accept = f"{home}referrals/{referral}/accept/"
        tab.ask("another's referral", accept, expect=404, csrfmiddlewaretoken=TOKEN)
        tab.ask("another's task", f"{home}tasks/{task}/", expect=404, state="done")

    def _work(self, until: float) -> None:
        chance = self._chance
        time.sleep(chance.uniform(0, self._pace))
        self._list()
        if not self._families:
            self._record.errors.append("staff: no family could be read from their list")
            return
        while (wake := time.monotonic() + self._pace * chance.uniform(0.5, 1.5)) < until:
            time.sleep(max(0, wake - time.monotonic()))
            [kind] = chance.choices(list(_ACTIONS), list(_ACTIONS.values()))
            waiting = [pk for pk in self._families if pk not in self._answered]
            if kind == "tasks due":
                self._read("tasks due", "tasks/")
            elif kind == "list" or not self._families:
                self._list()
            elif kind == "read":
                self._open(chance.choice(self._families))
            elif kind == "answer" and waiting:
                self._answer(chance.choice(waiting))
            else:
                self._tick(chance.choice(self._families))

    def _read(self, name: str, path: str) -> str:
        page = self._tab.ask(f"staff: {name}", self._account.home + path).text
        self._record.shown += [(self._account.affiliate_id, pk) for pk in _ids(_FAMILY, page)]
        return page

    def _send(self, name: str, path: str, **form: str) -> bool:
        """Whether it was accepted, in which case the browser is sent on to another page."""
        url, form = self._account.home + path, {"csrfmiddlewaretoken": TOKEN, **form}
        return self._tab.ask(f"staff: {name}", url, script=False, expect=302, **form).status == 302

    def _list(self) -> None:
        self._families = _ids(_FAMILY, self._read("families", "families/"))

    def _open(self, case_id: int) -> str:
        return self._read("family", f"families/{case_id}/")

    def _answer(self, case_id: int) -> None:
        self._answered.add(case_id)
        found = _ids(_UNANSWERED, self._open(case_id))
        if not found:
            self._record.errors.append("staff: an unanswered referral had no button")
            return
        path = f"referrals/{found[0]}/"
        if self._chance.random() < _DECLINED_SHARE:
            self._read("decline form", f"{path}decline/")
            state, sent = "declined", self._send("decline", f"{path}decline/", reason="housing")
        else:
            state, sent = "accepted", self._send("accept", f"{path}accept/")
        if sent:
            self._record.answers.append((found[0], state))
        self._list()

    def _tick(self, case_id: int) -> None:
        if tasks := _ids(_OPEN_TASK, self._open(case_id)):
            task, state = self._chance.choice(tasks), self._chance.choice(["done", "not_needed"])
            if self._send("tick", f"tasks/{task}/", state=state):
                self._record.ticks.append((task, state))
            self._open(case_id)


def _ids(pattern: re.Pattern[str], page: str) -> list[int]:
    return sorted(set(map(int, pattern.findall(page))))
