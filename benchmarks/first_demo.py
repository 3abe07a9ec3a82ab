"""Times `annie demo` from an empty data folder: `python -m benchmarks.first_demo`."""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from statistics import median

import requests

STAGES = ("the page that says what is being prepared", "the officer's first signed-in page")


def first_start(folder: str) -> Iterator[float]:
    """Yield the seconds that have passed at each of the `STAGES`."""
    command = [sys.executable, "-m", "annie", "demo", "--port", "0", "--data-dir", folder]
    env = {**os.environ, "DATABASE_URL": ""}
    env.pop("CELERY_BROKER_URL", None)
    session = requests.Session()
    session.trust_env = False
    began = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=env) as demo:

        def printed(pattern: str) -> str:
            found = (re.search(pattern, line) for line in demo.stdout or ())
            return next(match[1] for match in found if match)

        try:
            address = printed(r"Annie is starting at (\S+)")
            assert "Annie is starting" in session.get(address).text
            yield time.perf_counter() - began
            form = {"login": "officer@demo.example", "password": printed(r"Password: (\S+)")}
            session.get(f"{address}/accounts/login/")
            form["csrfmiddlewaretoken"] = next(c.value or "" for c in session.cookies)
            today = session.post(f"{address}/accounts/login/", form)
            assert today.url.endswith("/a/harbour/"), today.url
            today.raise_for_status()
            yield time.perf_counter() - began
        finally:
            demo.terminate()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=3)
    runs = []
    for _ in range(parser.parse_args().runs):
        with tempfile.TemporaryDirectory() as folder:
            runs.append(list(first_start(folder)))
    for stage, seconds in zip(STAGES, zip(*runs, strict=True), strict=True):
        print(f"{median(seconds):5.1f} s ({min(seconds):.1f} to {max(seconds):.1f}) to {stage}")


if __name__ == "__main__":
    main()
