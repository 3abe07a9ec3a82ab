"""PostgreSQL behind a pgbouncer of the test's own, in transaction mode."""

import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psycopg
import pytest

from annie.keys import new_key
from tests.processes import annie, environment, free_port, health, serving, wait_for
from tests.support import program

pytestmark = pytest.mark.slow

# Taking the server's connections in turn means that whatever rests on a session fails at once.
CONFIGURATION = """
[databases]
annie = {server}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = {port}
unix_socket_dir =
auth_type = any
pool_mode = transaction
default_pool_size = 3
server_round_robin = 1
"""
READ_IN_CHUNKS_AND_REPEAT = """
import django
django.setup()
from annie.tenancy.models import Agency
for _ in range(10):
    print(len(list(Agency.objects.iterator(chunk_size=1))))
"""


@pytest.fixture
def pooled(postgres):
    """The address of a new, empty database, through pgbouncer."""
    pgbouncer, port = program("pgbouncer"), free_port()
    with psycopg.connect(postgres) as direct:
        parts = {part: getattr(direct.info, part) for part in ("host", "port", "dbname", "user")}
        if direct.info.password:
            parts["password"] = direct.info.password
    server = " ".join(f"{part}='{value}'" for part, value in parts.items())
    url = f"postgres://annie@127.0.0.1:{port}/annie"
    with tempfile.TemporaryDirectory() as folder:
        file, log = Path(folder, "pgbouncer.ini"), Path(folder, "log")
        file.write_text(CONFIGURATION.format(server=server, port=port), encoding="utf-8")
        # pgbouncer refuses to run as root.
        user = ["--user", "nobody"] if os.geteuid() == 0 else []
        with log.open("wb") as out, subprocess.Popen([pgbouncer, *user, file], stderr=out) as pool:
            try:
                wait_for(lambda: b"process up" in log.read_bytes())
                # Three open transactions make the pool open all its connections.
                for each in [psycopg.connect(url).execute("SELECT 1") for _ in range(3)]:
                    each.connection.commit()
                    each.connection.close()
                yield url
            finally:
                pool.kill()


@pytest.fixture
def env(pooled, tmp_path):
    keys = {"ANNIE_SECRET_KEY": new_key(), "ANNIE_AUDIT_KEY": new_key()}
    return environment(tmp_path / "data", DATABASE_URL=pooled, **keys)


def test_more_processes_than_connections_start_together_and_work(env, postgres, tmp_path):
    with ThreadPoolExecutor(4) as machines:
        started = machines.map(lambda name: annie("agency", "create", name, env=env), "ABCD")
        assert [(each.returncode, each.stderr) for each in started] == [(0, "")] * 4
    with psycopg.connect(postgres) as direct:
        locks = direct.execute(
            "SELECT 1 FROM pg_locks JOIN pg_database ON database = pg_database.oid "
            "WHERE locktype = 'advisory' AND datname = current_database()"
        )
        assert locks.fetchall() == []

    command = [sys.executable, "-c", READ_IN_CHUNKS_AND_REPEAT]
    read = subprocess.run(command, env=env, capture_output=True, text=True)
    assert read.stdout.split() == ["4"] * 10, read.stderr
    assert annie("backup", tmp_path / "backup.zip", env=env).returncode == 0
    with serving("serve", env=env, log=tmp_path / "log") as server:
        assert health(server)["status"] == "ok"
