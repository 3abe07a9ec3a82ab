"""How quick the board feels on the embedded set-up, measured in Chromium against `annie serve`.

python -m benchmarks.board FOLDER [--moves 200] [--repeats 10]

FOLDER is a problem folder. One round holds all its cases; another, in an agency of its own, holds
50 of them and plans for the year from the 100 before. Both have a new agency's group floors, and
every second case has synthetic wishes.
"""

import argparse
import random
import statistics
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from playwright.sync_api import Page

from benchmarks.installation import chromium, empty_installation, served, session_cookie

# Resolves with the milliseconds from a click until the announcer says so and the page is painted.
_CLICK = """([selector, words]) => new Promise((resolve) => {
  const announcer = document.getElementById("announcer");
  announcer.textContent = "";
  const start = performance.now();
  new MutationObserver((_, observer) => {
    if (!announcer.textContent.includes(words)) return;
    observer.disconnect();
    requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
  }).observe(announcer, { childList: true, characterData: true, subtree: true });
  document.querySelector(selector).click();
})"""

# Moves a case as a drop does, and resolves with the milliseconds that its request took.
_MOVE = """async ([index, lane]) => {
  const { send, saved } = await import("/static/annie/js/board/sync.js");
  const tiles = document.querySelectorAll(".tile:not(.locked)");
  const tile = tiles[index % tiles.length];
  const places = [...document.querySelectorAll("[data-place]")].map((list) => list.dataset.place)
    .filter((place) => place && place !== tile.dataset.at);
  performance.clearResourceTimings();
  const to = places[lane % places.length];
  send({ action: "move", case: tile.dataset.case, at: tile.dataset.at, to });
  await saved();
  const request = performance.getEntriesByType("resource").find((r) => r.name.includes("/act/"));
  if (request.responseStatus !== 200) throw new Error(`A move got ${request.responseStatus}`);
  return [request.duration, tile.dataset.case];
}"""

_LOADED = """() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(() => {
  const [timing] = performance.getEntriesByType("navigation");
  resolve([timing.responseEnd, timing.loadEventEnd]);
})))"""


def open_rounds(path: Path) -> tuple[str, str, str]:
    """The addresses of the whole year's board and of a week's, and an officer's session."""
    from annie.cases.models import Case
    from annie.demo.accounts import acting_as, demo_agency
    from annie.demo.folder import store_folder
    from annie.files.problem_folder import read_problem_folder
    from annie.placements.services.review import discard_round
    from annie.placements.services.rounds import open_round
    from annie.tenancy.roles import Role
    from annie.tenancy.scope import agency_scope
    from annie.tenancy.views import agency_url
    from benchmarks.wishes import add_wishes

    folder, urls = read_problem_folder(path), []
    for slug, cases in (("year", folder.cases), ("week", folder.cases[:150])):
        agency = demo_agency(slug, slug, synthetic=False)
        officer, supervisor = acting_as(agency, Role.OFFICER), acting_as(agency, Role.SUPERVISOR)
        with agency_scope(agency):
            round_ = store_folder(replace(folder, cases=cases), officer, supervisor)
            if slug == "week":
                discard_round(actor=officer, round_=round_)
                ids = list(Case.objects.order_by("-pk").values_list("pk", flat=True)[:50])
                round_ = open_round(
                    actor=officer, name="Week", fiscal_year=round_.fiscal_year, case_ids=ids
                )
            add_wishes(officer, round_.seats.values_list("case", flat=True))
            urls.append(agency_url("placements:board", round_.pk))
    return urls[0], urls[1], session_cookie(officer)


def report(what: str, times: list[float]) -> None:
    slow = statistics.quantiles(times, n=20, method="inclusive")[-1] if len(times) > 1 else times[0]
    print(f"{what:<52}{len(times):>6}{statistics.median(times):>9.0f}{slow:>9.0f}", flush=True)


def measure(page: Page, name: str, url: str, moves: int, repeats: int) -> None:
    rng = random.Random(0)

    def click(selector: str, words: str) -> float:
        return float(page.evaluate(_CLICK, [selector, words]))

    def move() -> tuple[float, str]:
        milliseconds, case = page.evaluate(_MOVE, [rng.randrange(10**6), rng.randrange(10**6)])
        return milliseconds, case

    def load() -> list[float]:
        page.goto(url)
        return list(page.evaluate(_LOADED))

    def after_a_lock() -> float:
        click(f"#lock-{move()[1]}", "locked.")
        return click("#optimise", "Optimised.")

    def times(count: int, once: Callable[[], float]) -> list[float]:
        return [once() for _ in range(count)]

    page.goto(url)
    report(f"{name}: first optimise, click to board", [click("#optimise", "Optimised.")])
    loads = [load() for _ in range(repeats)]
    report(f"{name}: board received", [received for received, _ in loads])
    report(f"{name}: board loaded", [loaded for _, loaded in loads])
    report(f"{name}: re-optimise after a lock, click to board", times(repeats, after_a_lock))
    report(f"{name}: move answered", times(moves, lambda: move()[0]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--moves", type=int, default=200)
    parser.add_argument("--repeats", type=int, default=10)
    options = parser.parse_args()
    with empty_installation(""):
        year, week, session = open_rounds(options.folder)
        with served() as address, chromium(address, session) as page:
            print(f"{'Milliseconds':<52}{'Times':>6}{'Median':>9}{'95th':>9}")
            measure(page, "Year", year, options.moves, options.repeats)
            measure(page, "Week", week, options.moves, options.repeats)


if __name__ == "__main__":
    main()
