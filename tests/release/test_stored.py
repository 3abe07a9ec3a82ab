"""What each release stored opens, whole, under today's code."""

import gzip
import json
import subprocess
import sys
from zipfile import ZipFile

import pytest

import matching
from estimation import Scorer
from tests.processes import annie, environment
from tests.release.reading import scores_by
from tests.release.storing import STORED, migration_digests


@pytest.fixture(params=sorted(STORED.iterdir()), ids=lambda folder: folder.name)
def release(request):
    return request.param


def stored(name):
    """Run a test on this file of each release that has one."""
    paths = sorted(STORED.glob(f"*/{name}"))
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.parent.name)


def known(release):
    return json.loads((release / "known.json").read_text())


def check_whole(release, env):
    command = [sys.executable, "-m", "tests.release.reading", release / "known.json"]
    reading = subprocess.run(command, env=env, capture_output=True, text=True, timeout=300)
    assert reading.returncode == 0, reading.stderr
    found, then = json.loads(reading.stdout), known(release)["holdings"]
    now = found["holdings"]
    for part, expected in then.items():
        # A later release may have more parts, tables and columns.
        if part in ("rows", "details"):
            now[part] = {name: now[part].get(name) for name in expected}
        assert now[part] == expected, part
    assert found["signs_in"]
    # An export of the whole agency is kept for a day only.
    found["pages"].pop("privacy:archive")
    assert {name: code for name, code in found["pages"].items() if code not in (200, 302)} == {}
    assert len(found["pages"]) > 60


@pytest.mark.slow
def test_its_database_opens_whole(release, tmp_path):
    database = gzip.decompress((release / "annie.sqlite3.gz").read_bytes())
    (tmp_path / "annie.sqlite3").write_bytes(database)
    with ZipFile(release / "backup.zip") as backup:
        manifest = json.loads(backup.read("manifest.json"))
    for name in ("secret", "audit"):
        (tmp_path / f"{name}.key").write_text(manifest[f"{name}_key"])
    check_whole(release, environment(tmp_path))


@pytest.mark.slow
@pytest.mark.parametrize(
    "on_postgres",
    [
        pytest.param(False, id="sqlite"),
        pytest.param(True, id="postgresql", marks=pytest.mark.database),
    ],
)
def test_its_backup_is_restored_whole(release, on_postgres, request, tmp_path):
    url = request.getfixturevalue("postgres") if on_postgres else ""
    env = environment(tmp_path, DATABASE_URL=url)
    restored = annie("restore", release / "backup.zip", env=env)
    assert restored.returncode == 0, restored.stderr
    check_whole(release, env)


@pytest.mark.slow
@stored("backup.zip.age")
def test_its_encrypted_backup_is_restored_whole(path, tmp_path):
    env, passphrase = environment(tmp_path), path.with_name("passphrase.txt")
    restored = annie("restore", path, "--passphrase-file", passphrase, env=env)
    assert restored.returncode == 0, restored.stderr
    check_whole(path.parent, env)


@stored("problem.json")
def test_its_problem_has_the_same_solution(path):
    then = json.loads(path.read_text())
    solution = matching.solve(matching.Problem.from_dict(then["problem"]), gap=0).to_dict()
    assert then["solution"].keys() <= solution.keys()
    for key in ("status", "placements", "expected_employed", "wish_points", "first_choices"):
        assert solution[key] == pytest.approx(then["solution"][key]), key


def test_its_scorers_give_the_same_scores(release):
    scorers = json.loads(gzip.decompress((release / "scorers.json.gz").read_bytes()))
    assert len(scorers) >= 6
    for each in scorers:
        assert scores_by(Scorer.from_dict(each["scorer"])) == pytest.approx(each["scores"])


def test_its_migrations_are_unchanged(release):
    assert known(release)["migrations"].items() <= migration_digests().items()
