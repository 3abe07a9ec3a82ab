import subprocess
import sys
from pathlib import Path
from zipfile import ZipFile

import pytest

from tests.processes import environment
from tests.support import ROOT


def files(folder, pattern="*"):
    found = (ROOT / folder).rglob(pattern)
    return {path.relative_to(ROOT).as_posix() for path in found if path.is_file()}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    builder = pytest.importorskip("hatchling.builders.wheel").WheelBuilder
    folder = tmp_path_factory.mktemp("wheel")
    (wheel,) = builder(str(ROOT)).build(directory=str(folder), versions=["standard"])
    return Path(wheel)


def test_the_wheel_holds_the_templates_static_files_and_migrations(built):
    with ZipFile(built) as wheel:
        held = set(wheel.namelist())
    wanted = {f"annie/{name}" for name in files("templates")}
    wanted |= files("annie/static") | files("annie", "0*.py")
    assert {"annie/templates/base.html", "annie/static/annie/css/base.css"} <= wanted
    assert wanted - held == set()


READ_THE_MANUAL = """
import django
django.setup()
from django.test import RequestFactory
from annie.ui.manual import pages, views
request = RequestFactory().get("/")
print(pages.manual_files()["rounds.md"].parent)
print(b'<h2 id="set-up">' in views.page(request).content)
print(views.file(request, "board.png").content[1:4].decode())
"""


@pytest.mark.slow
def test_the_manual_is_served_from_the_wheel(built, tmp_path):
    with ZipFile(built) as wheel:
        wheel.extractall(tmp_path)
    env = environment(tmp_path / "data", PYTHONPATH=str(tmp_path))
    command = [sys.executable, "-c", READ_THE_MANUAL]
    ran = subprocess.run(command, env=env, cwd=tmp_path, capture_output=True, text=True)
    assert ran.stdout.splitlines() == [str(tmp_path / "annie" / "docs"), "True", "PNG"], ran.stderr
