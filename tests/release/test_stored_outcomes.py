"""Outcomes that the first release stored are answers to the first kind."""

import gzip
import json
import sqlite3
import subprocess
import sys
from contextlib import closing
from zipfile import ZipFile

import pytest

from tests.processes import environment
from tests.release.storing import STORED

_READ = """
import json
from annie.cli.platform import platform
with platform(migrate=True):
    from annie.cases.models import Member
    from annie.cases.outcome_kinds import all_outcomes
    from annie.placements.models import Round
    from annie.records.outcomes import answers_of
    from annie.scoring.models import ScorerVersion
    from annie.tenancy.models import Agency
    from annie.tenancy.scope import agency_scope
    with agency_scope(Agency.objects.get()):
        scored = [*ScorerVersion.objects.all(), *Round.objects.all()]
        print(json.dumps({
            "kinds": [[each.name, each.chosen] for each in all_outcomes()],
            "predicted": sorted({each.outcome.key for each in scored}),
            "answers": {each.pk: answers_of(each) for each in Member.objects.all()},
        }))
"""


@pytest.mark.slow
def test_stored_outcomes_scorers_and_rounds_belong_to_the_first_kind(tmp_path):
    release, database = STORED / "0.1", tmp_path / "annie.sqlite3"
    database.write_bytes(gzip.decompress((release / "annie.sqlite3.gz").read_bytes()))
    with ZipFile(release / "backup.zip") as backup:
        manifest = json.loads(backup.read("manifest.json"))
    for name in ("secret", "audit"):
        (tmp_path / f"{name}.key").write_text(manifest[f"{name}_key"])
    with closing(sqlite3.connect(database)) as connection:
        # The stored agency has no outcomes, so this copy gains some in the release's own table.
        connection.execute("UPDATE cases_member SET employed = NULLIF(id % 3, 2)")
        connection.commit()
        before = dict(connection.execute("SELECT id, employed FROM cases_member"))
    assert {0, 1, None} == set(before.values())

    command = [sys.executable, "-c", _READ]
    read = subprocess.run(command, env=environment(tmp_path), capture_output=True, timeout=300)
    assert read.returncode == 0, read.stderr
    answers = {1: {"employed": "yes"}, 0: {"employed": "no"}, None: {}}
    assert json.loads(read.stdout) == {
        "kinds": [["Employed at 90 days", True]],
        "predicted": ["employed"],
        "answers": {str(pk): answers[employed] for pk, employed in before.items()},
    }
