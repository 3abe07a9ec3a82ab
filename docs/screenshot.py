"""Remakes the manual's pictures: `make screenshot`. Name `board` or `tutorial` for only those."""

import os
import sys
import tempfile
from io import BytesIO
from pathlib import Path

import django
from PIL import Image
from playwright.sync_api import expect

from benchmarks.installation import chromium, empty_installation, served, session_cookie

DOCS = Path(__file__).parent
MARGIN = 12


@empty_installation("")
def board() -> None:
    """Picture the demo's own open round, for the README."""
    from annie.demo.accounts import acting_as
    from annie.demo.seed import seed_once
    from annie.placements.models import Round
    from annie.tenancy.models import Agency
    from annie.tenancy.roles import Role

    seed_once()
    agency = Agency.objects.get(slug="harbour")
    round_ = Round.unscoped.filter(agency=agency, state=Round.State.OPEN).latest("pk")
    session = session_cookie(acting_as(agency, Role.OFFICER))
    with served() as address, chromium(address, session) as page:
        page.goto(f"/a/harbour/rounds/{round_.pk}/")
        # Caught in mid-drag, when every affiliate shows the family's score there.
        page.locator(".lane:not(.tray) .tile:not(.linked, .locked) .face").first.hover()
        page.mouse.down()
        for x in (20, 24):
            page.locator(".index li[data-drop]").nth(5).hover(position={"x": x, "y": 10})
        page.wait_for_selector(".index .preview b")
        page.screenshot(path=DOCS / "board.png")


def tutorial() -> None:
    """Follow the tutorial on an empty installation, as its test does, and keep the pictures."""
    # The tests' helpers import Annie's models.
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tests.settings")
    django.setup()
    from tests.browser.tutorial import follow_tutorial
    from tests.processes import environment, serving

    expect.set_options(timeout=60_000)
    with (
        tempfile.TemporaryDirectory() as folder,
        serving("serve", env=environment(Path(folder, "data")), log=Path(folder, "log")) as server,
        chromium(server.url, session="") as first,
    ):

        def open_page(address, **options):
            page = first.context.browser.new_context(base_url=address, **options).new_page()
            page.set_default_timeout(60_000)
            return page

        follow_tutorial(server, open_page, save_picture)


def save_picture(name, page, parts) -> None:
    """Save the smallest rectangle that holds all the parts, with a margin."""
    page.mouse.move(0, 0)
    page.evaluate("document.activeElement.blur(); scrollTo(0, 0)")
    whole = Image.open(BytesIO(page.screenshot(full_page=True, animations="disabled")))
    boxes = [part.bounding_box() for part in parts]
    left = max(0, min(box["x"] for box in boxes) - MARGIN)
    top = max(0, min(box["y"] for box in boxes) - MARGIN)
    right = min(whole.width, max(box["x"] + box["width"] for box in boxes) + MARGIN)
    bottom = min(whole.height, max(box["y"] + box["height"] for box in boxes) + MARGIN)
    # A palette makes the file about a third of the size, and a page has few colours.
    picture = whole.crop((left, top, right, bottom)).convert("RGB")
    picture = picture.quantize(method=Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    picture.save(DOCS / "tutorial" / f"{name}.png", optimize=True)


if __name__ == "__main__":
    makers = {"board": board, "tutorial": tutorial}
    if unknown := set(sys.argv[1:]) - set(makers):
        sys.exit(f"Name board or tutorial, not {', '.join(unknown)}.")
    # The board comes first, because it must be the one to set Django up.
    for name, make in makers.items():
        if name in (sys.argv[1:] or makers):
            make()
