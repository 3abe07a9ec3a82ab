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

from annie.tenancy.roles import AGENCY_ROLES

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


def fill():
    """One of everything that has a page, and a scored round with an override, approved."""
    from annie.accounts.services.agencies import create_agency
    from annie.cases.services.intake import save_cases
    from annie.demo.synthetic_cases import waiting_cases
    from annie.placements.rules import RoundRules
    from annie.tenancy.scope import agency_scope
    from estimation.synthetic import World
    from tests.accounts.support import sign_in
    from tests.accounts.test_two_step import turn_on
    from tests.factories import Team, make_member
    from tests.rounds import Table
    from tests.routes.table import populate
    from tests.scoring.histories import END, stored_scorer

    agency = create_agency(name="Harbour", slug="harbour", synthetic=True)
    team = Team(
        agency, **{role.value: make_member(agency, role.value, [role]) for role in AGENCY_ROLES}
    )
    with agency_scope(agency):
        objects = populate(team)
        towns = team.affiliate("Keepton", 12), team.affiliate("Keepwell", 30)
        stored_scorer(team, *towns, active=True)
        records = waiting_cases(World(), count=6, allocated_on=END, tied_share=0)
        cases = save_cases(actor=team.officer, records=records)
        table = Table(team, team.round(cases, name="Week 2", rules=RoundRules.usual(agency)))
        at = table.board().positions[cases[0].pk].affiliate
        table.move(cases[0], towns[0] if at == towns[1].pk else towns[1])
        table.lock(cases[0])
        table.optimise()
        table.submit()
        table.approve()
    two_step_key, _ = turn_on(sign_in(team.auditor.user.email).client)
    return {"objects": objects, "two_step_key": two_step_key}


def scorers():
    """One of each kind, with what it says of a few people."""
    import estimation
    from annie.scoring.people import people_of
    from tests.release.reading import scores_by
    from tests.scoring.histories import two_towns

    people = people_of(two_towns("North", "South"))
    trained = (
        estimation.train(people, models=[kind], replicates=3, synthetic=True).scorer
        for kind in estimation.MODELS
    )
    return [{"scorer": each.to_dict(), "scores": scores_by(each)} for each in trained]


def store(folder, scratch):
    from django.db import connection

    from annie.cli import main
    from annie.cli.platform import platform
    from tests.release.reading import holdings, let_the_client_in

    with platform(migrate=True):
        let_the_client_in()
        known = fill()
        known |= {"holdings": holdings(), "migrations": migration_digests()}
        trained = scorers()
        connection.cursor().execute("VACUUM INTO %s", [str(scratch / "copy")])
        folder.mkdir(parents=True)
        assert main(["backup", str(folder / "backup.zip")]) == 0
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
