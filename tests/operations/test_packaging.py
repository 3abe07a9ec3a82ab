import re
import shutil
import subprocess
import sys
from pathlib import Path
from zipfile import ZipFile

import pytest

from tests.processes import browser, environment, health, serving, submit
from tests.support import ROOT, program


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
print(*(views.file(request, name).content[1:4].decode() for name in ("board.png", "round.png")))
"""


@pytest.mark.slow
def test_the_manual_is_served_from_the_wheel(built, tmp_path):
    with ZipFile(built) as wheel:
        wheel.extractall(tmp_path)
    env = environment(tmp_path / "data", PYTHONPATH=str(tmp_path))
    command = [sys.executable, "-c", READ_THE_MANUAL]
    ran = subprocess.run(command, env=env, cwd=tmp_path, capture_output=True, text=True)
    expected = [str(tmp_path / "annie" / "docs"), "True", "PNG PNG"]
    assert ran.stdout.splitlines() == expected, ran.stderr


def install(source, folder):
    """Install Annie alone, and return its files. Its libraries are those of the tests."""
    options = ["--no-deps", "--no-index", "--no-build-isolation", "--no-compile"]
    pip = [sys.executable, "-m", "pip", "install", "--quiet", *options]
    subprocess.run([*pip, "--target", folder, source], check=True)
    found = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return {path: (folder / path).read_bytes() for path in found if "-info" not in path.parts[0]}


@pytest.mark.slow
def test_the_wheel_and_a_git_url_install_the_same_and_run_the_demo_elsewhere(built, tmp_path):
    repository, site, home = (tmp_path / name for name in ("repository", "site", "home"))
    shutil.copytree(ROOT, repository, ignore=shutil.ignore_patterns(".*", "__pycache__", "tests"))
    shutil.copy(ROOT / ".gitignore", repository)
    git = [program("git"), "-c", "user.name=Test", "-c", "user.email=test@synthetic.example"]
    for step in ("init", "add .", "commit --no-gpg-sign --message Test"):
        subprocess.run([*git, *step.split()], cwd=repository, check=True, capture_output=True)
    assert install(f"git+{repository.as_uri()}", tmp_path / "cloned") == install(built, site)

    def installed(*arguments):
        return [site / "bin" / "annie", *arguments]

    home.mkdir()
    env, log = environment("", PYTHONPATH=str(site)), tmp_path / "log"
    env.pop("PYTHONDONTWRITEBYTECODE", None)
    with serving("demo", env=env, log=log, command=installed, cwd=home) as server:
        password, officer = re.search(r"Password: (\S+)", server.output)[1], browser()
        data = {"login": "officer@demo.example", "password": password}
        assert "Harbour Welcome" in submit(officer, f"{server.url}/accounts/login/", data).text
        assert officer.get(f"{server.url}/static/annie/css/base.css").status_code == 200
        assert health(server)["status"] == "ok"
    assert str(home / ".annie") in server.output
    # Python leaves these beside the code that it ran.
    assert (site / "annie" / "__pycache__").exists()
