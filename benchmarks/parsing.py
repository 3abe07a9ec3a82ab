"""Time and peak memory of reading a synthetic agency export into case records.

python -m benchmarks.parsing [--rows 10000 100000] [--kinds csv xlsx]
"""

import argparse
import random
import resource
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from datetime import date, timedelta
from itertools import count, islice
from multiprocessing import get_context
from pathlib import Path
from typing import Any

from annie.files.layouts import ARRIVALS, EXPORT_HEADER, export_rows
from annie.files.tables import BadFile, Cell, write_csv, write_xlsx
from annie.records.cases import CaseRecord, Condition, Language, MemberRecord

ORIGINS = {"COD": "Swahili", "SYR": "Arabic", "MMR": "Burmese", "UKR": "Ukrainian"}


def synthetic_cases() -> Iterator[CaseRecord]:
    chance = random.Random(0)
    for number in count(1):
        country, language = chance.choice(list(ORIGINS.items()))
        languages = (Language(language, True, "Good", "Some", "Some"), Language("French"))
        members = tuple(
            MemberRecord(
                seq=seq,
                relationship="PA" if seq == 1 else "DA",
                sex="F",
                nationality=country,
                birth_date=date(1950, 1, 1) + timedelta(days=chance.randrange(22_000)),
                english=chance.random() < 0.3,
                education="Primary",
                languages=languages[: chance.randint(1, 2)],
                conditions=(Condition("Asthma", "Ongoing"),) * (chance.random() < 0.2),
            )
            for seq in range(1, chance.randint(2, 6))
        )
        allocated = date(2015, 1, 1) + timedelta(weeks=chance.randrange(400))
        yield CaseRecord(f"{number:07}", members, allocated_on=allocated)


def write(path: Path, rows: int) -> None:
    def american(cell: Cell) -> Cell:
        return f"{cell.month}/{cell.day}/{cell.year}" if isinstance(cell, date) else cell

    body = islice(export_rows(synthetic_cases()), rows)
    if path.suffix == ".csv":
        path.write_bytes(write_csv(EXPORT_HEADER, (list(map(american, row)) for row in body)))
    else:
        path.write_bytes(write_xlsx(EXPORT_HEADER, body))


def measure(path: Path) -> str:
    cpu, wall = time.process_time(), time.perf_counter()
    reading = ARRIVALS.read(ARRIVALS.open(path))
    if not reading.ok:
        raise BadFile(reading.obstacles())
    cases = reading.records
    cpu, wall = time.process_time() - cpu, time.perf_counter() - wall
    unit = 1 if sys.platform == "darwin" else 1024
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 2**20
    return f"{len(cases):,} cases, {cpu:.2f} s CPU, {wall:.2f} s wall, {peak:.0f} MB peak"


def in_own_process(function: Callable[..., Any], *arguments: Any) -> Any:
    """So that the peak memory is that of one reading alone."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, nargs="+", default=[10_000, 100_000])
    parser.add_argument("--kinds", nargs="+", choices=["csv", "xlsx"], default=["csv", "xlsx"])
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for kind in options.kinds:
            for rows in options.rows:
                path = Path(folder, f"synthetic.{kind}")
                in_own_process(write, path, rows)
                print(f"{kind:4} {rows:7,} rows: {in_own_process(measure, path)}", flush=True)


if __name__ == "__main__":
    main()
