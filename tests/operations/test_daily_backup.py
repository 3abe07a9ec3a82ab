"""The backups that Annie makes and deletes by itself."""

import errno
from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from annie.operations.backup import create, daily
from annie.operations.models import TaskStatus
from tests.factories import signed_in
from tests.processes import annie, environment, serving, wait_for


@pytest.fixture
def folder(committed, team, settings, tmp_path, monkeypatch):
    # Real encryption takes seconds, and the slow test below uses it.
    monkeypatch.setattr(create, "encrypt", lambda archive, passphrase: b"encrypted")
    settings.BACKUP_DAYS = 14
    settings.BACKUP_DIR = settings.DEFAULT_BACKUP_DIR = tmp_path / "backups"
    settings.BACKUP_PASSPHRASE_FILE = settings.DEFAULT_BACKUP_PASSPHRASE_FILE = tmp_path / "words"
    daily.prepare()
    return settings.BACKUP_DIR


def earlier_backup(folder, days):
    path = folder / f"{daily._prefix()}{timezone.now() - timedelta(days):%Y%m%dT%H%M%SZ}.zip.age"
    path.touch()
    return path


def warnings(team):
    """What `/healthz` says, once it is checked that an administrator sees the same."""
    found = Client().get("/healthz").json()["warnings"]
    shown = signed_in(team.administrator).get(team.url("accounts:members")).text
    assert ("health-warnings" in shown) == bool(found)
    return found


@pytest.mark.slow
def test_a_missed_backup_is_made_up_once_and_only_annies_old_ones_are_deleted(folder, team):
    old, recent = earlier_backup(folder, 15), earlier_backup(folder, 13)
    draft = folder / f".{old.name}.unfinished-abc"
    names = ["annie-20200101T000000Z.zip", "annie-daily-0000aaaa-20200101T000000Z.zip.age"]
    others = {folder / name for name in [*names, f"{old.name}.kept"]}
    for path in (draft, *others):
        path.touch()
    daily.backup_task().record_success()
    daily.back_up_if_due()
    assert (old.exists(), warnings(team)) == (True, [])

    TaskStatus.objects.update(succeeded_at=timezone.now() - timedelta(days=3))
    assert warnings(team) == ["backups"]
    daily.back_up_if_due()
    daily.back_up_if_due()
    (new,) = set(folder.iterdir()) - others - {recent}
    assert (new.read_bytes(), warnings(team)) == (b"encrypted", [])
    assert all(path.exists() for path in (recent, *others))


@pytest.mark.slow
def test_while_backups_fail_the_last_good_one_is_kept(folder, team, monkeypatch):
    def fill_the_disk(*arguments):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(create, "encrypt", fill_the_disk)
    earlier_backup(folder, 40)
    last = earlier_backup(folder, 30)
    daily.back_up_if_due()
    daily.back_up_if_due()
    assert (list(folder.iterdir()), TaskStatus.objects.get().failures) == ([last], 1)
    assert warnings(team) == ["backups"]
    shown = signed_in(team.administrator).get(team.url("accounts:email_and_backups")).text
    assert "the disk is full" in shown
    assert daily.prepare() not in shown


def test_one_process_backs_up_and_a_killed_ones_turn_runs_out(folder):
    with daily.backup_task().lease(timedelta(hours=1)):
        daily.back_up_if_due()
    assert not any(folder.iterdir())
    TaskStatus.objects.update(busy_until=timezone.now() - timedelta(seconds=1))
    daily.back_up_if_due()
    assert any(folder.iterdir())


def test_an_unplugged_drive_is_reported_and_not_replaced_by_a_new_folder(folder, settings):
    settings.BACKUP_DIR = folder / "drive"
    daily.back_up_if_due()
    assert (daily.current_problem(), any(folder.iterdir())) == ("folder", False)


def test_a_lost_passphrase_is_not_silently_replaced(folder, settings):
    earlier_backup(folder, 1)
    settings.BACKUP_PASSPHRASE_FILE.unlink()
    daily.back_up_if_due()
    assert daily.current_problem() == "passphrase"


def test_without_email_or_backups_an_administrator_sees_nothing_of_them(team):
    daily.back_up_if_due()
    assert (TaskStatus.objects.exists(), warnings(team)) == (False, [])
    shown = signed_in(team.administrator).get(team.url("accounts:settings")).text
    assert "Email and backups" not in shown


@pytest.mark.slow
def test_a_server_with_no_settings_makes_a_backup_that_restores(tmp_path):
    data, new = tmp_path / "data", tmp_path / "new"
    env, words = environment(data, ANNIE_BACKUP_DAYS=""), data / "backup-passphrase.txt"
    assert annie("agency", "create", "Lakeside", env=env).returncode == 0
    with serving("serve", env=env, log=tmp_path / "log") as server:
        assert str(words) in server.output
        assert words.read_text() not in server.output
        (backup,) = wait_for(lambda: list(data.glob("backups/annie-daily-*.age")), seconds=300)
    restored = annie("restore", backup, "--passphrase-file", words, env=environment(new))
    assert (restored.returncode, "lakeside" in restored.stdout) == (0, True), restored.stderr
    assert (new / words.name).read_text() == words.read_text()


def test_a_passphrase_that_lies_among_the_backups_is_warned_of(folder, team, settings):
    browser, url = signed_in(team.administrator), team.url("accounts:email_and_backups")
    assert "in the same folder as the backups" not in browser.get(url).text
    settings.BACKUP_DIR = folder.parent
    assert "in the same folder as the backups" in browser.get(url).text
