"""Keeps a small synthetic installation as this code stores it, for later code to open.

    python -m tests.release.storing NAME

Run it for each release that adds a migration or a format. What it has written is never changed.
"""

import gzip
import hashlib
import json
import os
import sys
import tempfile
from pathlib import Path

STORED = Path(__file__).with_name("stored")


def migration_digests():
    """By app label, which never moves, and whatever the checkout has done to line ends."""
    from django.apps import apps

    return {
        f"annie/{app.label}/migrations/{path.name}": hashlib.sha256(
            path.read_text().encode()
        ).hexdigest()
        for app in apps.get_app_configs()
        if app.name.startswith("annie.")
        for path in sorted(Path(app.path).glob("migrations/0*.py"))
    }


def scorers():
    """One of each kind, and one that learned from a field, with what each says of a few people."""
    import estimation
    from annie.scoring.people import people_of
    from annie.scoring.selectors import active_scorer
    from annie.tenancy.models import Agency
    from annie.tenancy.scope import agency_scope
    from tests.release.reading import scores_by
    from tests.scoring.histories import two_towns

    people = people_of(two_towns("North", "South"))
    trained = [
        estimation.train(people, models=[kind], replicates=3, synthetic=True).scorer
        for kind in estimation.MODELS
    ]
    with agency_scope(Agency.objects.get()):
        trained.append(estimation.Scorer.from_dict(active_scorer().scorer))
    assert trained[-1].to_dict()["fields"]
    return [{"scorer": each.to_dict(), "scores": scores_by(each)} for each in trained]


def solved_problem():
    """The floor sends the large family North, and A's wish sends it South."""
    from matching import PEOPLE, Affiliate, Case, Group, Problem, solve

    problem = Problem(
        cases=[
            Case("A", 1, {"North": 0.5, "South": 0.49}),
            Case("B", 3, {"North": 0.6, "South": 0.2}),
            Case("C", 2, {"North": 0.9, "South": 0.1}),
        ],
        affiliates=[Affiliate("North", {PEOPLE: 4}), Affiliate("South", {PEOPLE: 6})],
        groups=[Group("family size", "large", ["B"], floor=1)],
        capacity={"North": 4, "South": 6},
        wishes={"A": {"South": 1}},
        keep=0.95,
    )
    solution = solve(problem, gap=0)
    assert solution.placements == {"A": "South", "B": "North", "C": "South"}
    return {"problem": problem.to_dict(), "solution": solution.to_dict()}


def store(folder, scratch):
    from django.db import connection

    from annie.cli import main
    from annie.cli.platform import platform
    from tests.release.reading import holdings, let_the_client_in

    with platform(migrate=True):
        from tests.release.filling import fill

        let_the_client_in()
        known = fill()
        known |= {"holdings": holdings(), "migrations": migration_digests()}
        trained, solved = scorers(), solved_problem()
        connection.cursor().execute("VACUUM INTO %s", [str(scratch / "copy")])
        folder.mkdir(parents=True)
        assert main(["backup", str(folder / "backup.zip")]) == 0
        passphrase = folder / "passphrase.txt"
        passphrase.write_text("this guards only synthetic data\n")
        encrypted = [str(folder / "backup.zip.age"), "--passphrase-file", str(passphrase)]
        assert main(["backup", *encrypted]) == 0
    (folder / "problem.json").write_text(json.dumps(solved, indent=1) + "\n")
    (folder / "annie.sqlite3.gz").write_bytes(gzip.compress((scratch / "copy").read_bytes()))
    (folder / "scorers.json.gz").write_bytes(gzip.compress(json.dumps(trained).encode()))
    (folder / "known.json").write_text(json.dumps(known, indent=1) + "\n")


if __name__ == "__main__":
    if len(sys.argv) != 2 or (STORED / sys.argv[1]).exists():
        sys.exit("Give a name that is not yet in tests/release/stored.")
    with tempfile.TemporaryDirectory() as data:
        for name in ("CELERY_BROKER_URL", "EMAIL_URL", "ANNIE_SECRET_KEY", "ANNIE_AUDIT_KEY"):
            os.environ.pop(name, None)
        os.environ.update(ANNIE_DATA_DIR=data, DATABASE_URL="")
        store(STORED / sys.argv[1], Path(data))
