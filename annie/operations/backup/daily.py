"""The encrypted backup that Annie makes each day, and the deleting of old ones."""

import errno
import logging
import re
import secrets
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.crypto import salted_hmac

from annie.common.errors import Refused
from annie.keys import replace_key
from annie.operations.backup.create import make_backup
from annie.operations.backup.encryption import UnusablePassphrase, read_passphrase
from annie.operations.task_status import RecurringTask
from annie.tenancy.models import Agency

logger = logging.getLogger(__name__)

_OLD_AFTER = timedelta(days=2)
_RETRY_AFTER = timedelta(minutes=15)
_LEASE = timedelta(hours=1)
_TIME_FORMAT = "%Y%m%dT%H%M%SZ"
# A passphrase is copied by hand, so it has no characters that look alike.
_ALPHABET = "abcdefghjkmnpqrstuvwxyz23456789"


class BackupProblem(models.TextChoices):
    OLD = "old", "No backup has been made for over two days."
    FULL = "full", "The last backup failed, because the disk is full."
    FOLDER = (
        "folder",
        "The last backup failed, because Annie could not find its folder or write to it. "
        "A drive may be unplugged.",
    )
    PASSPHRASE = "passphrase", "The last backup failed, because its passphrase file is unusable."
    OTHER = "other", "The last backup failed. Annie's log says why."


def backup_task() -> RecurringTask:
    return RecurringTask("backups", str(settings.BACKUP_DIR), str(settings.BACKUP_PASSPHRASE_FILE))


def current_problem() -> BackupProblem | None:
    status = backup_task().status()
    if status.problem:
        return BackupProblem(status.problem)
    is_old = timezone.now() - (status.succeeded_at or status.created_at) > _OLD_AFTER
    return BackupProblem.OLD if is_old else None


def back_up_if_due() -> None:
    """Make today's backup if there is none. This is asked often, since a laptop is often off."""
    if not (settings.BACKUP_DAYS and _is_due()):
        return
    task = backup_task()
    with task.lease(_LEASE) as mine:
        # Another process may have finished one since the first look.
        if not (mine and _is_due()):
            return
        try:
            _back_up()
        except Exception as error:
            if isinstance(error, OSError | Refused):
                logger.error("The daily backup failed: %s", error)
            else:
                logger.exception("The daily backup failed.")
            task.record_failure(_problem_of(error), retry_after=_RETRY_AFTER)
        else:
            task.record_success()
        _prune()


def prepare() -> str:
    """Make the default folder and passphrase if they are missing, and return the passphrase.

    A folder or file that the operator named is never made, since its drive may be unplugged.
    """
    if settings.BACKUP_DIR == settings.DEFAULT_BACKUP_DIR:
        settings.BACKUP_DIR.mkdir(mode=0o700, exist_ok=True)
    path = settings.BACKUP_PASSPHRASE_FILE
    if path == settings.DEFAULT_BACKUP_PASSPHRASE_FILE and not path.exists():
        if _own_backups():
            raise UnusablePassphrase(
                f"The passphrase file {path} is missing. Put your copy of it back."
            )
        groups = ("".join(secrets.choice(_ALPHABET) for _ in range(4)) for _ in range(6))
        replace_key(path, "-".join(groups))
    return read_passphrase(path)


def keep_passphrase_of(backup: Path, passphrase: str) -> None:
    """After a daily backup is restored, the operator's copy of its passphrase stays good."""
    if backup.name.startswith(_prefix()):
        replace_key(settings.DEFAULT_BACKUP_PASSPHRASE_FILE, passphrase)


def _is_due() -> bool:
    task = backup_task()
    if task.is_backing_off() or not Agency.objects.exists():
        return False
    status, today = task.status(), timezone.now().date()
    if status.problem or status.succeeded_at is None or status.fingerprint != task.fingerprint:
        return True
    return status.succeeded_at.date() != today


def _back_up() -> None:
    passphrase = prepare()
    # Only the holder of the lease writes these, so any that is here was left by a kill.
    for draft in settings.BACKUP_DIR.glob(f".{_prefix()}*.unfinished-*"):
        draft.unlink()
    name = f"{_prefix()}{timezone.now():{_TIME_FORMAT}}.zip.age"
    make_backup(settings.BACKUP_DIR / name, passphrase)


def _prune() -> None:
    """Delete the backups that are past their days, but never the newest."""
    oldest_kept = timezone.now() - timedelta(days=settings.BACKUP_DAYS)
    for made_at, path in _own_backups()[:-1]:
        if made_at < oldest_kept:
            try:
                path.unlink()
            except OSError as error:
                logger.error("An old backup could not be deleted: %s", error)


def _own_backups() -> list[tuple[datetime, Path]]:
    """This installation's daily backups, oldest first. A file gets such a name only when whole."""
    found, pattern = [], re.compile(rf"{_prefix()}(\d{{8}}T\d{{6}}Z)\.zip\.age")
    with suppress(OSError):
        for path in settings.BACKUP_DIR.iterdir():
            if match := pattern.fullmatch(path.name):
                with suppress(ValueError):
                    made_at = datetime.strptime(match[1], _TIME_FORMAT).replace(tzinfo=UTC)
                    found.append((made_at, path))
    return sorted(found)


def _prefix() -> str:
    # Two installations may share a folder, and neither may delete the other's backups.
    mark = salted_hmac("annie.daily-backup", "", secret=settings.AUDIT_KEY, algorithm="sha256")
    return f"annie-daily-{mark.hexdigest()[:8]}-"


def _problem_of(error: Exception) -> BackupProblem:
    if isinstance(error, UnusablePassphrase):
        return BackupProblem.PASSPHRASE
    if isinstance(error, OSError):
        full = error.errno in (errno.ENOSPC, errno.EDQUOT)
        return BackupProblem.FULL if full else BackupProblem.FOLDER
    return BackupProblem.OTHER
