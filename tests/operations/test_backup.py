"""A backup of the test's database, restored by the real command into new installations."""

import json
import sqlite3
import stat
import zipfile
from contextlib import closing, contextmanager
from threading import Thread
from uuid import uuid4

import pytest
from django.apps import apps
from django.conf import settings
from django.db import connection, connections, models
from django.db.utils import load_backend

from annie.accounts.models import Invitation
from annie.accounts.services.invitations import invite, withdraw_invitation
from annie.cli import main
from annie.environment import database
from annie.operations.backup import tables
from annie.tenancy.models import Agency, User
from tests.accounts.support import sign_in
from tests.accounts.test_two_step import turn_on
from tests.processes import annie, environment
from tests.routes.table import populate
from tests.support import NOT_KEPT

pytestmark = pytest.mark.slow

AWKWARD = 'Zoë "\\" \u2028 🌍\n'


def everything(alias="default"):
    """Every row of every model, as the ORM reads it."""
    return {
        model._meta.label: list(models.QuerySet(model, using=alias).order_by("pk").values())
        for model in apps.get_models(include_auto_created=True)
        if not NOT_KEPT & {model._meta.app_label, model._meta.model_name}
    }


@contextmanager
def opened(url):
    """Another installation's database, under the alias "other"."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("OTHER_URL", url)
        options = {**connection.settings_dict, "OPTIONS": {}, **database("OTHER_URL")}
    connections["other"] = load_backend(options["ENGINE"]).DatabaseWrapper(options, "other")
    try:
        yield connections["other"]
    finally:
        connections["other"].close()
        del connections["other"]


@pytest.fixture
def backup(committed, team, rival, tmp_path):
    """Of two agencies, one holding every kind of object that any route needs."""
    populate(team)
    turn_on(sign_in(team.officer.user.email).client)
    User.objects.filter(pk=rival.officer.user.pk).update(name=AWKWARD)
    gone = invite(actor=team.administrator, email="gone@x.org", roles=["officer"], site="")
    withdraw_invitation(actor=team.administrator, invitation=gone.invitation)
    assert main(["backup", str(tmp_path / "backup.zip")]) == 0
    return tmp_path / "backup.zip"


def rewritten(backup, name, change):
    copy = backup.with_name(f"{uuid4().hex}.zip")
    with zipfile.ZipFile(backup) as source, zipfile.ZipFile(copy, "w") as target:
        for each in source.namelist():
            target.writestr(each, change(source.read(each)) if each == name else source.read(each))
    return copy


def check_restored(url, env, backup):
    restored = annie("restore", backup, "--json", env=env)
    assert restored.returncode == 0, restored.stderr
    assert json.loads(restored.stdout)["agencies"]["harbour"]["entries"] > 10
    with opened(url) as other:
        assert everything("other") == everything()
        # The withdrawn invitation is gone, but the trail still holds its id.
        new = Invitation(
            agency_id=Agency.objects.first().pk, roles=[], expires_at="2030-01-01T00:00Z"
        )
        models.QuerySet(Invitation, using="other").bulk_create([new])
        assert new.pk == tables.last_id(Invitation) + 1 > Invitation.objects.latest("pk").pk + 1
        with pytest.raises(Exception, match="append-only"), other.cursor() as cursor:
            cursor.execute("DELETE FROM audit_entry")


def test_a_restored_backup_has_the_same_data_and_keys_and_its_chain_verifies(backup, tmp_path):
    assert stat.S_IMODE(backup.stat().st_mode) == 0o600
    folder = tmp_path / "new"
    short = rewritten(backup, "tables/tenancy.user.jsonl", lambda rows: rows.split(b"\n", 1)[1])
    failed = annie("restore", short, env=environment(folder))
    assert (failed.returncode, "Nothing was restored" in failed.stderr) == (1, True)

    check_restored(f"sqlite:///{folder}/annie.sqlite3", environment(folder), backup)
    assert (folder / "audit.key").read_text() == settings.AUDIT_KEY
    assert (folder / "secret.key").read_text() == settings.SECRET_KEY


def test_a_backup_moves_an_installation_from_sqlite_to_postgresql(postgres, backup, tmp_path):
    on_sqlite = environment(tmp_path / "small")
    assert annie("restore", backup, env=on_sqlite).returncode == 0
    assert annie("backup", tmp_path / "moving.zip", env=on_sqlite).returncode == 0
    on_postgres = environment(tmp_path / "large", DATABASE_URL=postgres)
    check_restored(postgres, on_postgres, tmp_path / "moving.zip")
    assert annie("agency", "create", "Lakeside", env=on_postgres).returncode == 0
    assert annie("audit", "verify", env=on_postgres).returncode == 0


def test_an_older_releases_backup_restores_and_is_brought_up_to_date(tmp_path):
    old, new = environment(tmp_path / "old"), environment(tmp_path / "new")
    annie("agency", "create", "Lakeside", env=old)
    for app, migration in (("socialaccount", "zero"), ("account", "0002")):
        assert annie("migrate", app, migration, env=old).returncode == 0
    assert annie("backup", tmp_path / "old.zip", env=old).returncode == 0
    assert annie("migrate", env=new).returncode == 0
    assert "lakeside: The trail is whole" in annie("restore", tmp_path / "old.zip", env=new).stdout
    assert annie("migrate", "--check", env=new).returncode == 0
    with (
        closing(sqlite3.connect(tmp_path / "new" / "annie.sqlite3")) as restored,
        pytest.raises(sqlite3.IntegrityError, match="append-only"),
    ):
        restored.execute("DELETE FROM audit_entry")


def test_a_backup_holds_one_moment_and_holds_nobody_up(committed, team, tmp_path, monkeypatch):
    def write():
        invite(actor=team.administrator, email="late@x.org", roles=["officer"], site="")
        connection.close()

    def dump_while_others_write(model, dump=tables.dump):
        yield from dump(model)
        if not writer.ident:
            writer.start()
            writer.join()

    writer, before = Thread(target=write), everything()
    monkeypatch.setattr(tables, "dump", dump_while_others_write)
    assert main(["backup", str(tmp_path)]) == 0
    assert Invitation.objects.count() == 1
    with zipfile.ZipFile(next(tmp_path.glob("annie-*.zip"))) as archive:
        saved = {t["model"]: t["rows"] for t in json.loads(archive.read("manifest.json"))["tables"]}
    assert saved == {label.lower(): len(rows) for label, rows in before.items()}


def test_what_cannot_be_done_is_refused_and_changes_nothing(committed, team, tmp_path, capsys):
    def refusal(*arguments):
        assert main([*map(str, arguments)]) == 1
        return capsys.readouterr().err

    backup, before = tmp_path / "backup.zip", everything()
    main(["backup", str(backup)])
    (tmp_path / "cut.zip").write_bytes(backup.read_bytes()[:-100])
    later = rewritten(
        backup, "manifest.json", lambda text: text.replace(b"0001_init", b"0099_init")
    )
    assert "already exists" in refusal("backup", backup)
    assert "cannot be written" in refusal("backup", tmp_path / "no" / "backup.zip")
    assert "already holds data" in refusal("restore", backup)
    assert "later release" in refusal("restore", later)
    assert "damaged" in refusal("restore", tmp_path / "cut.zip")
    assert "not a backup" in refusal("restore", rewritten(backup, "manifest.json", lambda _: b"[]"))
    assert "No such file" in refusal("restore", tmp_path / "missing.zip")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("ANNIE_AUDIT_KEY", "another")
        patch.setattr(settings, "AUDIT_KEY", "another")
        assert "not the key of this backup" in refusal("restore", backup)
        assert "audit key is not the one" in refusal("backup", tmp_path / "useless.zip")
    assert everything() == before
