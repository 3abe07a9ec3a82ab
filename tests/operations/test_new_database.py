import sqlite3
from contextlib import closing

import pytest

from tests.processes import annie, environment


def contents(folder):
    """Each table's definitions and number of rows, and every index and trigger."""
    with closing(sqlite3.connect(folder / "annie.sqlite3")) as database:
        found = {}
        for kind, name, sql in database.execute("SELECT type, name, sql FROM sqlite_master"):
            if kind == "table" and not name.startswith("sqlite_"):
                # A migration adds a column at the end, so the order may differ.
                parts = sorted(sql[sql.index("(") + 1 : -1].split(", "))
                rows = database.execute(f'SELECT count(*) FROM "{name}"').fetchone()
                found[name] = (parts, rows)
            elif sql:
                found[name] = sql
        return found


@pytest.mark.slow
def test_a_new_installations_tables_are_those_that_the_migrations_make(tmp_path):
    script = "from annie.operations.migrating import bring_up_to_date; bring_up_to_date()"
    for name, arguments in (("made", ["shell", "-c", script]), ("migrated", ["migrate"])):
        done = annie("django", *arguments, env=environment(tmp_path / name))
        assert done.returncode == 0, done.stderr
    assert contents(tmp_path / "made") == contents(tmp_path / "migrated")
