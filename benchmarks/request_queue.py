"""How long pages take in one web process of eight threads, with its request queue and without.

python -m benchmarks.request_queue FOLDER [--requests 200] [--busy 0.35 0.6]

Requests for boards and lists arrive at random. Arrivals and answers are timed by the process's CPU
clock, with idle time skipped, so that other work on the machine counts for little.
"""

import argparse
import random
import statistics
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

from annie.operations.request_queue import RequestQueue
from benchmarks.board import open_rounds
from benchmarks.installation import empty_installation


def get(application: Any, session: str, url: str) -> float:
    """Request a page, and return the CPU clock's time at its answer."""
    from django.test import RequestFactory

    request = RequestFactory().get(url, HTTP_HOST="localhost", HTTP_COOKIE=f"sessionid={session}")
    response = application(request.environ, lambda status, headers: None)
    response.close()
    if response.status_code != 200:
        raise SystemExit(f"{url} answered {response.status_code}.")
    return time.process_time()


def milliseconds(
    pool: ThreadPoolExecutor, send: Callable[[str], float], urls: list[str], rate: float, count: int
) -> list[float]:
    chance, due = random.Random(0), time.process_time()
    sent: list[tuple[float, Future[float]]] = []
    for _ in range(count):
        due += chance.expovariate(rate)
        while time.process_time() < due:
            if all(answer.done() for _, answer in sent[-16:]):
                due = time.process_time()
            else:
                time.sleep(0.002)
        sent.append((due, pool.submit(send, chance.choice(urls))))
    return sorted(1000 * (answer.result() - arrival) for arrival, answer in sent)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--requests", type=int, default=200)
    parser.add_argument("--busy", type=float, nargs="+", default=[0.35, 0.6])
    options = parser.parse_args()
    with empty_installation(""), ThreadPoolExecutor(8) as pool:
        from django.conf import settings
        from django.core.wsgi import get_wsgi_application

        settings.REQUESTS_PER_MINUTE = 0
        year, week, session = open_rounds(options.folder)
        urls = [year, week, week, "/a/week/cases/", "/a/week/affiliates/", "/a/week/rounds/"]
        plain = get_wsgi_application()
        list(pool.map(partial(get, plain, session), urls * 4))
        start = time.process_time()
        mean = (max(get(plain, session, url) for url in urls * 4) - start) / (4 * len(urls))
        # The queue's limit is in wall time, which a busy machine would use up too early.
        variants = {"with": RequestQueue(plain, 5), "without": plain, "placebo": plain}
        for busy in options.busy:
            for name, application in variants.items():
                send = partial(get, application, session)
                times = milliseconds(pool, send, urls, busy / mean, options.requests)
                median, slow = statistics.median(times), times[int(0.95 * len(times)) - 1]
                print(f"{busy:.0%} busy, {name:8} median {median:4.0f} ms, 95th {slow:4.0f} ms")


if __name__ == "__main__":
    main()
