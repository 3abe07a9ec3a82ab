import argparse
import re

import pytest

from tests.release import public_surface as surface
from tests.release.public_surface import breaking_changes, current, promised, write
from tests.support import ROOT


def manual(*pages):
    return "".join((ROOT / "docs" / f"{page}.md").read_text("utf-8") for page in pages)


def test_every_promise_in_the_listing_is_kept():
    assert breaking_changes(promised(), current()) == []


def test_the_listing_is_up_to_date():
    assert set(current()) <= set(promised()), "Run: python -m tests.release.public_surface"


def test_the_manual_lists_exactly_the_settings_that_are_read():
    table = manual("operating").partition("## Settings")[2].partition("\n## ")[0]
    listed = re.findall(r"`([A-Z_]+)`", "".join(re.findall(r"^\|[^|]*", table, re.M)))
    assert [f"setting {name}" for name in sorted(listed)] == surface.settings()


def test_the_manual_names_every_flag():
    flags = set(re.findall(r"--[a-z-]+", " ".join(surface.commands())))
    named = re.findall(
        r"--[a-z-]+", manual("operating", "files", "matching", "scorers", "planning")
    )
    assert len(flags) > 30
    assert flags - set(named) == set()


@pytest.mark.parametrize(
    ("now", "complaint"),
    [
        ("g(a, b?, *, c?)", "f is gone"),
        ("f(a, b?)", "f: c is gone"),
        ("f(a, new?, b?, *, c?)", "f: b has moved"),
        ("f(a, *, b?, c?)", "f: b has moved"),
        ("f(a, b, *, c?)", "f: b is now required"),
        ("f(a, b?, *, c?, new)", "f: new is now required"),
    ],
)
def test_the_check_finds_a_breaking_change(now, complaint):
    assert breaking_changes(["f(a, b?, *, c?)"], [now]) == [complaint]


@pytest.mark.parametrize("now", ["f(a?, b?, *, c?)", "f(a, b?, c?)", "f(a, b?, n?, *, m?, c?)"])
def test_the_check_lets_the_surface_grow(now):
    assert breaking_changes(["f(a, b?, *, c?)"], [now, "g(a)"]) == []


def test_a_flag_that_loses_a_choice_or_comes_to_need_a_value_is_a_breaking_change():
    before, now = argparse.ArgumentParser(), argparse.ArgumentParser()
    before.add_argument("--json", action="store_true")
    before.add_argument("--dates", choices=["mdy", "dmy"])
    now.add_argument("--json")
    now.add_argument("--dates", choices=["mdy"])
    found = breaking_changes(surface.command("x", before), surface.command("x", now))
    assert found == ["x: --json is gone", "x --dates = dmy is gone"]


def test_a_breaking_change_is_never_written_over_the_listing(tmp_path):
    path = tmp_path / "public.txt"
    write(["page /a/"], path)
    write(["page /a/", "page /b/"], path)
    with pytest.raises(SystemExit, match="page /a/ is gone"):
        write(["page /b/"], path)
    assert promised(path) == ["page /a/", "page /b/"]


def test_a_signature_that_grows_keeps_its_earlier_line(tmp_path):
    path = tmp_path / "public.txt"
    write(["f(a)", "g()"], path)
    write(["f(a, b?)", "g()"], path)
    assert promised(path) == ["f(a)", "f(a, b?)", "g()"]
