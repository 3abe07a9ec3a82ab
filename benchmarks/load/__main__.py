"""Officers and affiliate staff work at once, in synthetic agencies, on PostgreSQL and Redis.

    python -m benchmarks.load postgres://user@127.0.0.1/database [--seconds 100]

It works in a temporary database beside the one named, and starts its own Redis, workers and web
processes. It exits with 1 after an error, a lost move, answer or tick, a family shown to the wrong
affiliate, or a broken chain.
"""

import argparse
import multiprocessing
import os
import re
import shutil
import socket
import statistics
import subprocess
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import TypeVar
from urllib.parse import urlsplit

from benchmarks.installation import empty_installation, served
from benchmarks.load.officer import SOLVED, Account, Officer
from benchmarks.load.staff import StaffAccount, StaffMember
from benchmarks.load.tab import Measurements, Tab

Result = TypeVar("Result")

_TARGET_MS = 300
# Everyone opens a board within the first seconds, on processes that have nothing in memory yet.
_OPENING_SECONDS = 20


@contextmanager
def own_redis() -> Iterator[None]:
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    command = ["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", ""]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        os.environ["CELERY_BROKER_URL"] = f"redis://127.0.0.1:{port}/0"
        try:
            yield
        finally:
            process.terminate()


def on_every_core(function: Callable[[int], Result], numbers: Iterable[int]) -> list[Result]:
    from django.db import connections

    connections.close_all()
    with multiprocessing.get_context("fork").Pool() as pool:
        return pool.map(function, numbers, chunksize=1)


def seed(options: argparse.Namespace) -> tuple[list[Account], list[StaffAccount]]:
    from django.db import connection

    from annie.jobs import broker
    from benchmarks.load.agencies import seed_agency

    broker.prepare()
    shared_out = ("cases", "entries", "officers", "staff")
    each = {name: vars(options)[name] // options.agencies for name in shared_out}
    made = on_every_core(partial(seed_agency, **each), range(1, options.agencies + 1))
    # Otherwise autovacuum would do this while the officers work.
    connection.cursor().execute("VACUUM ANALYZE")
    return [a for officers, _ in made for a in officers], [a for _, staff in made for a in staff]


def work(
    accounts: list[Account], staff_accounts: list[StaffAccount], options: argparse.Namespace
) -> Measurements:
    from benchmarks.load.checks import await_jobs

    record = Measurements()
    with ExitStack() as stack:
        stack.enter_context(own_redis())
        webs = [stack.enter_context(served())]
        webs += [stack.enter_context(served("--only", "web")) for _ in range(options.webs - 1)]
        time.sleep(options.rest)
        _warm_up(webs, accounts[0])
        until = time.monotonic() + options.seconds
        officers = [
            Officer(webs[index % len(webs)], account, record, options.pace, seed=index)
            for index, account in enumerate(accounts)
        ]
        staff = [
            StaffMember(webs[index % len(webs)], account, record, options.pace, seed=index)
            for index, account in enumerate(staff_accounts)
        ]
        threads = [thread for each in officers for thread in each.threads(until)]
        threads += [thread for each in staff for thread in each.threads(until)]
        for thread in threads:
            thread.start()
        time.sleep(min(_OPENING_SECONDS, options.seconds))
        record.opening = {name: len(times) for name, times in list(record.milliseconds.items())}
        for thread in threads:
            thread.join()
        for member in staff:
            member.ask_for_what_is_not_theirs()
        await_jobs(record)
    return record


def _warm_up(webs: list[str], account: Account) -> None:
    """A process loads its code on first use, once in its life. That is not what is measured."""
    for address in webs:
        tab = Tab(address, account.session, Measurements())
        page = tab.ask("", account.board).text
        for path in (account.home, *re.findall(r'href="([^"]+)" data-panel', page)[:3]):
            tab.ask("", path)


def report(record: Measurements) -> None:
    def percentile_95(times: list[float]) -> float:
        return statistics.quantiles(times * 2, n=20, method="inclusive")[-1]

    def line(label: str, names: list[str]) -> None:
        times = [each for name in names for each in record.milliseconds[name]]
        later = [
            t for name in names for t in record.milliseconds[name][record.opening.get(name, 0) :]
        ]
        if times:
            over = "  over" if percentile_95(times) >= _TARGET_MS and label != SOLVED else ""
            figures = f"{len(times):>8}{statistics.median(times):>8.0f}{percentile_95(times):>8.0f}"
            print(f"{label:<28}{figures}{f'{percentile_95(later):.0f}' if later else '':>18}{over}")

    requests = sorted(set(record.milliseconds) - {SOLVED})
    settled = f"95th after {_OPENING_SECONDS} s"
    print(f"\n{'Milliseconds':<28}{'Times':>8}{'Median':>8}{'95th':>8}{settled:>18}")
    for name in requests:
        line(name, [name])
    line("all of the staff's", [name for name in requests if name.startswith("staff:")])
    line("all but polls", [name for name in requests if name != "poll"])
    line(SOLVED, [SOLVED])
    refused = ", ".join(f"{count} × {name}" for name, count in Counter(record.refusals).items())
    print(f"\nRefused, because a colleague was first: {refused or 'nothing'}")
    print(f"Errors: {len(record.errors)}", *record.error_counts(), sep="\n  ")


def measure(options: argparse.Namespace) -> bool:
    from annie.cases.models import Case
    from annie.tenancy.models import Agency
    from benchmarks.load import checks

    start = time.monotonic()
    accounts, staff = seed(options)
    print(
        f"{Agency.objects.count()} agencies, {Case.unscoped.count():,} cases, {len(accounts)} "
        f"officers and {len(staff)} affiliate staff, made in {time.monotonic() - start:.0f} s. "
        f"Working for {options.seconds} s.",
        flush=True,
    )
    record = work(accounts, staff, options)
    report(record)
    counts = {"Lost moves": (checks.lost_moves(record.moves), len(record.moves))}
    if staff:
        counts["Lost answers"] = checks.lost_answers(record.answers), len(record.answers)
        counts["Lost ticks"] = checks.lost_ticks(record.ticks), len(record.ticks)
        wrong = checks.wrongly_shown(record.shown)
        counts["Families shown to the wrong affiliate"] = wrong, len(set(record.shown))
    for name, (faults, checked) in counts.items():
        print(f"{name}: {faults} of {checked}", flush=True)
    verdicts = on_every_core(checks.verdict_on, list(Agency.objects.values_list("pk", flat=True)))
    broken = [str(verdict) for verdict in verdicts if not verdict.whole]
    entries = sum(verdict.entries for verdict in verdicts)
    print(f"Broken chains: {len(broken)}, with {entries:,} entries checked", *broken, sep="\n  ")
    print(f"In all: {time.monotonic() - start:.0f} s")
    # A check that had nothing to check has not passed.
    passed = all(checked and not faults for faults, checked in counts.values())
    return passed and not (record.errors or broken)


def _between(least: int, most: int) -> Callable[[str], int]:
    def number(text: str) -> int:
        if not least <= int(text) <= most:
            raise argparse.ArgumentTypeError(f"give from {least:,} to {most:,}")
        return int(text)

    return number


def parsed_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("database", help="a PostgreSQL URL on this machine")
    for name, default, least, most, meaning in (
        ("agencies", 10, 1, 50, "agencies"),
        ("cases", 100_000, 1000, 1_000_000, "cases in all"),
        ("entries", 1_000_000, 0, 10_000_000, "audit entries in all"),
        ("officers", 50, 1, 200, "officers in all"),
        ("staff", 30, 0, 200, "affiliate staff in all"),
        ("webs", 3, 1, 8, "web processes"),
        ("seconds", 100, 10, 1800, "seconds of work"),
        ("rest", 70, 0, 600, "seconds for which Annie runs before anyone comes"),
        ("pace", 10, 1, 60, "mean seconds between a person's actions"),
    ):
        help_ = f"{meaning}; default: {default:,}"
        parser.add_argument(f"--{name}", type=_between(least, most), default=default, help=help_)
    options = parser.parse_args()
    url = urlsplit(options.database)
    local = url.hostname in ("127.0.0.1", "localhost", "::1") and not url.query
    if not (url.scheme.startswith("postgres") and local):
        parser.error("name a PostgreSQL database on 127.0.0.1")
    if options.cases < 1000 * options.agencies or options.officers < options.agencies:
        parser.error("each agency needs 1,000 cases and an officer")
    if options.staff and not options.agencies <= options.staff <= 8 * options.agencies:
        parser.error("give each agency from 1 to 8 affiliate staff, or give --staff 0")
    if not shutil.which("redis-server"):
        parser.error("this needs redis-server on PATH")
    return options


def main() -> None:
    options = parsed_options()
    # Several processes share the cores, and no real address or mail server may be used.
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", ANNIE_URL="", EMAIL_URL="")
    with empty_installation(options.database):
        sound = measure(options)
    raise SystemExit(0 if sound else 1)


if __name__ == "__main__":
    main()
