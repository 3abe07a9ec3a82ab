"""Remakes the README's picture from the demo's own open round: `make screenshot`."""

from pathlib import Path

from benchmarks.installation import chromium, empty_installation, served, session_cookie


def main() -> None:
    with empty_installation(""):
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
            page.screenshot(path=Path(__file__).with_name("board.png"))


if __name__ == "__main__":
    main()
