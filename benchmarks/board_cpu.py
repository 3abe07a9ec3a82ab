"""The server's CPU time for each of a board's requests, which a busy machine hardly disturbs.

python -m benchmarks.board_cpu FOLDER [--repeats 15] [--placed 0]

The boards are those of `benchmarks.board`. `--placed` adds that many synthetic cases to each
agency's year, as already placed, because every request counts what they use.
"""

import argparse
import random
import re
import statistics
import time
from collections import defaultdict
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from benchmarks.board import open_rounds
from benchmarks.installation import empty_installation

if TYPE_CHECKING:
    from annie.placements.models import Round

_FROM_SCRIPT = {"HX-Request": "true"}


def add_placed(round_: "Round", count: int) -> None:
    from annie.affiliates.models import Affiliate
    from annie.cases.models import Case

    rng, place = random.Random(0), Affiliate.objects.create(name="Elsewhere")
    families = ([rng.randrange(70) for _ in range(rng.randint(1, 5))] for _ in range(count))
    placed = {"status": Case.Status.PLACED, "affiliate": place, "fiscal_year": round_.fiscal_year}
    Case.objects.bulk_create(
        Case(number=f"P{at}", size=len(ages), ages=ages, learner_ages=ages, **placed)
        for at, ages in enumerate(families)
    )


def measure(round_: "Round", url: str, session: str, repeats: int) -> dict[str, list[float]]:
    from django.conf import settings
    from django.test import Client

    from annie.jobs.models import Job
    from annie.jobs.runner import perform

    client = Client(headers={"Host": "localhost"})
    client.cookies[settings.SESSION_COOKIE_NAME] = session
    times: dict[str, list[float]] = defaultdict(list)

    def timed(what: str, send: Any, path: str, **data: Any) -> str:
        start = time.process_time()
        response = send(url + path, data)
        times[what].append((time.process_time() - start) * 1000)
        if response.status_code != 200:
            raise SystemExit(f"{what} got {response.status_code}.")
        return str(response.text)

    client.post(f"{url}act/", {"action": "optimise"})
    for job in Job.objects.filter(state=Job.State.QUEUED):
        perform(job.pk)
    seats = list(round_.seats.exclude(affiliate=None).values_list("case", "affiliate"))
    for case, at in random.Random(0).choices(seats, k=repeats):
        [seen] = re.findall('data-seen="(.*?)"', timed("load", client.get, ""))
        timed("move", client.post, "act/", action="move", case=case, at=at, to="", seen=seen)
        timed("a colleague's poll after it", client.get, "poll/", seen=seen)
        timed("preview of a drag", client.get, f"cases/{case}/preview/")
        client.post(f"{url}act/", {"action": "undo"})
        timed("a case's panel", partial(client.get, headers=_FROM_SCRIPT), f"cases/{case}/")
    return times


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--repeats", type=int, default=15)
    parser.add_argument("--placed", type=int, default=0)
    options = parser.parse_args()
    with empty_installation(""):
        from annie.placements.models import Round
        from annie.tenancy.scope import agency_scope

        *urls, session = open_rounds(options.folder)
        print(f"{'CPU milliseconds':<40}{'Median':>9}{'Most':>9}")
        for name, url in zip(("Year", "Week"), urls, strict=True):
            round_ = Round.unscoped.get(pk=int(url.split("/")[-2]))
            with agency_scope(round_.agency):
                if options.placed:
                    add_placed(round_, options.placed)
                for what, times in measure(round_, url, session, options.repeats).items():
                    print(
                        f"{f'{name}: {what}':<40}{statistics.median(times):>9.0f}{max(times):>9.0f}"
                    )


if __name__ == "__main__":
    main()
