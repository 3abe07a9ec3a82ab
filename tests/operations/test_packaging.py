from pathlib import Path
from zipfile import ZipFile

import pytest

from tests.support import ROOT


def files(folder, pattern="*"):
    found = (ROOT / folder).rglob(pattern)
    return {path.relative_to(ROOT).as_posix() for path in found if path.is_file()}


def test_the_wheel_holds_the_templates_static_files_and_migrations(tmp_path):
    builder = pytest.importorskip("hatchling.builders.wheel").WheelBuilder
    (built,) = builder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    with ZipFile(Path(built)) as wheel:
        held = set(wheel.namelist())
    wanted = {f"annie/{name}" for name in files("templates")}
    wanted |= files("annie/static") | files("annie", "0*.py")
    assert {"annie/templates/base.html", "annie/static/annie/css/base.css"} <= wanted
    assert wanted - held == set()
