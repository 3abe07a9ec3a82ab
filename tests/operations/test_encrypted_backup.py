"""Backups with a passphrase. Deriving a key takes a second on purpose, so some tests are slow."""

import os
import pty
import shutil
import subprocess
import sys
import zipfile
from unittest.mock import Mock

import pyrage
import pytest
from django.conf import settings

from annie.cli import main
from annie.common.errors import Refused
from annie.operations.backup.encryption import encrypt, open_backup, read_passphrase
from tests.operations.test_backup import everything, opened
from tests.processes import annie, environment, on_test_database
from tests.support import missing

PASSPHRASE = "Zoë keeps five random words"


@pytest.mark.parametrize("ending", ["", "\n", "\r\n", " \r\n\r\n"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [("", "utf-8"), ("\ufeff", "utf-8"), ("\ufeff", "utf-16-le"), ("\ufeff", "utf-16-be")],
)
def test_a_passphrase_reads_the_same_however_notepad_saved_it(tmp_path, mark, encoding, ending):
    (tmp_path / "words").write_bytes((mark + PASSPHRASE + ending).encode(encoding))
    assert read_passphrase(tmp_path / "words") == PASSPHRASE


@pytest.mark.parametrize(
    ("content", "fault"),
    [
        (b"\xef\xbb\xbf\r\n", "is empty"),
        (b"one\r\ntwo", "on one line"),
        (b"x" * 5000, "on one line"),
        (PASSPHRASE.encode("cp1252"), "encoding UTF-8"),
        ("no mark".encode("utf-16-le"), "encoding UTF-8"),
        (None, "cannot be read"),
    ],
    ids=range(6),
)
def test_a_passphrase_file_that_is_in_doubt_is_refused(tmp_path, content, fault):
    if content is not None:
        (tmp_path / "words").write_bytes(content)
    with pytest.raises(Refused, match=fault):
        read_passphrase(tmp_path / "words")


def test_a_moment_of_load_neither_weakens_a_backup_nor_refuses_one(tmp_path, monkeypatch):
    weak, sound = (b"age-encryption.org/v1\n-> scrypt salt %d\n" % cost for cost in (12, 18))
    monkeypatch.setattr(pyrage.passphrase, "encrypt", Mock(side_effect=[weak, sound]))
    assert encrypt(b"", PASSPHRASE) == sound

    (tmp_path / "backup").write_bytes(sound)
    zipfile.ZipFile(tmp_path / "empty", "w").close()
    answers = [pyrage.DecryptError("Excessive work parameter"), (tmp_path / "empty").read_bytes()]
    monkeypatch.setattr(pyrage.passphrase, "decrypt", Mock(side_effect=answers))
    assert open_backup(tmp_path / "backup", PASSPHRASE).namelist() == []


@pytest.fixture
def words(tmp_path):
    (tmp_path / "words.txt").write_text(PASSPHRASE + "\r\n", "utf-16")
    return tmp_path / "words.txt"


@pytest.fixture
def backup(committed, team, tmp_path, words):
    assert main(["backup", str(tmp_path), "--passphrase-file", str(words)]) == 0
    (file,) = tmp_path.glob("annie-*.zip.age")
    return file


@pytest.mark.slow
def test_only_the_whole_file_and_the_right_passphrase_restore_anything(
    backup, words, tmp_path, capsys
):
    wrong, cut, folder = tmp_path / "wrong.txt", tmp_path / "cut.age", tmp_path / "new"
    wrong.write_text("other words")
    cut.write_bytes(backup.read_bytes()[:-1])
    for arguments, fault in [
        ([backup], "is encrypted. Give its passphrase"),
        ([backup, "--passphrase-file", wrong], "does not open with this passphrase"),
        ([cut, "--passphrase-file", words], "damaged or incomplete"),
    ]:
        failed = annie("restore", *arguments, env=environment(folder))
        assert (failed.returncode, fault in failed.stderr) == (1, True), failed.stderr
        assert not (folder / "annie.sqlite3").exists()

    restored = annie("restore", backup, "--passphrase-file", words, env=environment(folder))
    assert restored.returncode == 0, restored.stderr
    with opened(f"sqlite:///{folder}/annie.sqlite3"):
        assert everything("other") == everything()
    assert main(["keys", "show", "--backup", str(backup), "--passphrase-file", str(words)]) == 0
    assert settings.AUDIT_KEY in capsys.readouterr().out


@pytest.mark.slow
def test_the_age_tool_opens_a_backup(backup, tmp_path):
    if not shutil.which("age"):
        missing("the age tool")
    # age reads a passphrase only from a terminal.
    keyboard, terminal = pty.openpty()
    os.write(keyboard, PASSPHRASE.encode() + b"\n")
    command = ["age", "--decrypt", "--output", tmp_path / "plain.zip", backup]
    subprocess.run(command, stdin=terminal, start_new_session=True, check=True, timeout=120)
    os.close(keyboard)
    os.close(terminal)
    with zipfile.ZipFile(tmp_path / "plain.zip") as archive:
        assert b"officer@harbour.example" in archive.read("tables/tenancy.user.jsonl")


@pytest.mark.slow
def test_a_kill_leaves_no_plain_copy(committed, team, tmp_path, words):
    """The process dies when the whole archive has been written, but not yet encrypted."""
    for name in ("temporary", "backups"):
        (tmp_path / name).mkdir()
    program = (
        "import os, sys, django; django.setup();"
        "from annie import cli; from annie.operations.backup import create;"
        "create.encrypt = lambda *arguments: os._exit(9); cli.main(sys.argv[1:])"
    )
    arguments = ["backup", tmp_path / "backups", "--passphrase-file", words]
    env = on_test_database(TMPDIR=str(tmp_path / "temporary"))
    assert subprocess.run([sys.executable, "-c", program, *arguments], env=env).returncode == 9
    assert [file.stat().st_size for file in tmp_path.glob("*/*")] == [0]
