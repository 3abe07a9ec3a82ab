"""How long the case and capacity pages take in one synthetic agency with ten years of cases.

python -m benchmarks.case_pages [--cases 100000] [--database postgres://…]

Each figure is the median of five requests through Django's test client, rendering included. CPU
time is Annie's alone, without the PostgreSQL server's.
"""

import argparse
import random
import time
from collections.abc import Callable
from datetime import date, timedelta
from statistics import median
from typing import TYPE_CHECKING

from benchmarks.installation import empty_installation

if TYPE_CHECKING:
    from annie.tenancy.actor import Actor

YEARS = 10


def seed(actor: "Actor", count: int) -> None:
    """Insert cases directly, because the import has a benchmark of its own."""
    from django.utils import timezone

    from annie.affiliates.services.affiliates import save_affiliate
    from annie.affiliates.services.counted_services import save_service
    from annie.cases.models import Case, Member

    chance, today = random.Random(0), timezone.localdate()
    places = [save_affiliate(actor=actor, name=f"Synthetic {number}") for number in range(40)]
    save_service(actor=actor, name="school seats", rule="members", age_from=5, age_to=17)
    for first in range(0, count, 5000):
        cases = []
        for number in range(first, min(count, first + 5000)):
            day = today - timedelta(days=365 * YEARS * (count - number) // count)
            ages = [chance.randint(18, 70), *chance.choices(range(40), k=chance.randint(0, 3))]
            case = Case(number=f"S-{number}", size=len(ages), ages=ages, allocated_on=day)
            if (today - day).days > 14:
                case.affiliate, case.arrived_on = chance.choice(places), day
                case.fiscal_year = actor.agency.fiscal_year(day)
                known = (today - day).days > 120 and chance.random() < 0.95
                case.status = Case.Status.OUTCOME_RECORDED if known else Case.Status.ARRIVED
            cases.append(case)
        Member.objects.bulk_create(
            Member(
                case=case,
                seq=seq,
                birth_date=date((case.allocated_on or today).year - age, 1, 1),
                employed=True if case.status == Case.Status.OUTCOME_RECORDED else None,
            )
            for case in Case.objects.bulk_create(cases)
            for seq, age in enumerate(case.ages, 1)
        )


def milliseconds(request: Callable[[], object]) -> tuple[float, float]:
    request()
    times = []
    for _ in range(5):
        cpu, wall = time.process_time(), time.perf_counter()
        request()
        times.append((time.process_time() - cpu, time.perf_counter() - wall))
    cpus, walls = zip(*times, strict=True)
    return 1000 * median(cpus), 1000 * median(walls)


def measure(count: int) -> None:
    from django.db import connection
    from django.test import Client

    from annie.accounts.services.agencies import create_agency
    from annie.accounts.services.members import add_member
    from annie.cases.models import Case
    from annie.tenancy.actor import Actor
    from annie.tenancy.scope import agency_scope
    from annie.tenancy.views import agency_url

    actor = Actor.system(create_agency(name="Synthetic", synthetic=True))
    member = add_member(actor=actor, email="a@synthetic.example", name="A", roles=["officer"])
    client = Client(HTTP_HOST="localhost")
    client.force_login(member.user)
    with agency_scope(actor.agency):
        seed(actor, count)
        if connection.vendor == "postgresql":  # Autovacuum would soon do this anyway.
            connection.cursor().execute("ANALYZE")
        listing, last_year = agency_url("cases:list"), Case.objects.exclude(fiscal_year=None)
        full_year = (last_year.latest("pk").fiscal_year or 0) - 1
        pages = {
            "list": listing,
            "list, last page": f"{listing}?page={count}",
            "list, search": f"{listing}?q=412",
            "list, by status": f"{listing}?status=received",
            "list, sorted by affiliate": f"{listing}?sort=affiliate",
            "list, sorted by arrival, last page": f"{listing}?sort=-arrived&page={count}",
            "outcomes due": agency_url("cases:outcomes"),
            "capacity of a full year": f"{agency_url('cases:capacity')}?year={full_year}",
            "an affiliate's full year": f"{agency_url('cases:affiliate', 1)}?year={full_year}",
            "a waiting case": agency_url("cases:detail", Case.objects.latest("pk").pk),
        }
    for name, url in pages.items():

        def request(url: str = url) -> None:
            if (status := client.get(url).status_code) != 200:
                raise RuntimeError(f"{url} answered {status}.")

        cpu, wall = milliseconds(request)
        print(f"{name:36} {cpu:5.0f} ms CPU {wall:5.0f} ms wall", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=100_000)
    parser.add_argument("--database", default="", help="a PostgreSQL URL; SQLite without one")
    options = parser.parse_args()
    with empty_installation(options.database):
        measure(options.cases)


if __name__ == "__main__":
    main()
