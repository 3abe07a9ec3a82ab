"""Time and peak memory of importing a synthetic agency export, from upload to committed.

python -m benchmarks.imports [--rows 10000 100000] [--format xlsx] [--database postgres://…]

Each size runs in a process and an empty database of its own, through the services and jobs that
the pages use. On PostgreSQL that is a temporary database beside the one named. CPU time and
memory are Annie's alone, without the PostgreSQL server's.
"""

import argparse
import resource
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from itertools import islice
from pathlib import Path

from annie.files.layouts import EXPORT_HEADER, export_rows
from annie.files.tables import write_csv, write_xlsx
from annie.records.cases import CaseRecord
from benchmarks.installation import empty_installation
from benchmarks.parsing import in_own_process, synthetic_cases

AFFILIATES = [f"Synthetic {number}" for number in range(20)]


@dataclass
class Result:
    cases: int
    people: int
    cpu: float
    wall: float
    locked: float
    megabytes: float


def shaped(shape: str) -> Iterator[CaseRecord]:
    for number, case in enumerate(synthetic_cases()):
        if shape == "singles":  # This gives the most records for a number of rows.
            alone = replace(case.members[0], languages=case.members[0].languages[:1])
            case = replace(case, members=(alone,))
        elif shape == "history":
            case = replace(
                case,
                members=tuple(replace(each, employed=number % 3 == 0) for each in case.members),
                affiliate=AFFILIATES[number % len(AFFILIATES)],
                arrived_on=date(2023 + number % 2, 3, 20),
            )
        yield case


def write(path: Path, rows: int, shape: str) -> None:
    writer = write_csv if path.suffix == ".csv" else write_xlsx
    path.write_bytes(writer(EXPORT_HEADER, islice(export_rows(shaped(shape)), rows)))


def measure(path: Path, shape: str, database: str) -> Result:
    with empty_installation(database):
        from annie.accounts.services.agencies import create_agency
        from annie.affiliates.services.affiliates import save_affiliate
        from annie.cases.models import Case, Member
        from annie.imports.models import Import, Upload
        from annie.imports.selectors import active_job
        from annie.imports.services import steps
        from annie.jobs.models import Job
        from annie.jobs.runner import perform
        from annie.tenancy.actor import Actor
        from annie.tenancy.scope import agency_scope

        actor = Actor.system(create_agency(name="Synthetic", synthetic=True))
        for name in AFFILIATES:
            save_affiliate(actor=actor, name=name)

        def settled(import_: Import) -> Import:
            if job := active_job(import_):
                perform(job.pk)
            return Import.objects.get(pk=import_.pk)

        kind = "history" if shape == "history" else "arrivals"
        with agency_scope(actor.agency):
            cpu, wall = time.process_time(), time.perf_counter()
            import_ = settled(
                steps.start_import(actor=actor, kind=kind, name="", content=path.read_bytes())
            )
            mapping = {h["name"]: h["guess"] for h in Upload.objects.get().survey["headers"]}
            import_ = settled(steps.confirm_columns(actor=actor, import_=import_, mapping=mapping))
            job = steps.commit_import(actor=actor, import_=import_, revision=import_.revision)
            import_, ended = settled(import_), time.time()
            cpu, wall = time.process_time() - cpu, time.perf_counter() - wall
            # A job is marked finished as it takes the lock, and commits with its result.
            locked_at = Job.objects.get(pk=job.pk).finished_at
            if import_.state != Import.State.COMMITTED or not locked_at:
                raise RuntimeError(f"The import ended as {import_.state}.")
            unit = 1 if sys.platform == "darwin" else 1024
            peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 2**20
            locked = ended - locked_at.timestamp()
            return Result(Case.objects.count(), Member.objects.count(), cpu, wall, locked, peak)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, nargs="+", default=[10_000, 100_000])
    parser.add_argument("--format", choices=["csv", "xlsx"], default="csv")
    parser.add_argument("--shape", choices=["families", "history", "singles"], default="families")
    parser.add_argument("--database", default="", help="a PostgreSQL URL; SQLite without one")
    options = parser.parse_args()
    results = []
    with tempfile.TemporaryDirectory() as folder:
        for rows in options.rows:
            path = Path(folder, f"synthetic.{options.format}")
            in_own_process(write, path, rows, options.shape)
            result = in_own_process(measure, path, options.shape, options.database)
            results.append(result)
            print(
                f"{rows:7,} rows, {result.cases:,} cases, {result.people:,} people: "
                f"{result.cpu:.1f} s CPU, {result.wall:.1f} s wall, "
                f"{result.locked:.1f} s holding the lock, {result.megabytes:.0f} MB peak",
                flush=True,
            )
    if len(results) > 1:
        first, last = results[0], results[-1]
        print(
            f"{options.rows[-1] / options.rows[0]:g} times the rows: {last.cpu / first.cpu:.1f} "
            f"times the CPU time, {last.wall / first.wall:.1f} times the wall time"
        )


if __name__ == "__main__":
    main()
