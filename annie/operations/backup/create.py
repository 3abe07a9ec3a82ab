"""Writing a backup from one consistent snapshot of the database."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZipFile

from django.conf import settings
from django.db import connections, transaction
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from annie.common.errors import Refused
from annie.operations.backup import tables
from annie.operations.backup.encryption import encrypt
from annie.operations.backup.manifest import Manifest, Table, rows_file
from annie.operations.key_fingerprints import check_keys


def make_backup(path: Path, passphrase: str | None = None) -> Manifest:
    """Save a snapshot of the whole installation, without holding up anyone's work."""
    if path.exists():
        raise Refused(f"{path} already exists. Choose another name.")
    loader = MigrationLoader(connections["default"])
    if ("operations", "0001_initial") not in loader.applied_migrations:
        raise Refused(
            f"There is no Annie database for {settings.DATA_DIR}. "
            "Check ANNIE_DATA_DIR and DATABASE_URL."
        )
    if set(loader.applied_migrations) - set(loader.disk_migrations):
        raise Refused("A later release has used this database. Make the backup with that release.")
    # With the wrong keys in it, a backup's trail could never be verified.
    check_keys()
    # Only its owner can read the file, and it gets its real name only once it is complete.
    descriptor, draft = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.unfinished-")
    try:
        with os.fdopen(descriptor, "wb") as file:
            if passphrase is None:
                manifest = _write_archive(file, loader)
            else:
                plain = BytesIO()
                manifest = _write_archive(plain, loader)
                file.write(encrypt(plain.getvalue(), passphrase))
            file.flush()
            os.fsync(file.fileno())
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)
    return manifest


def _write_archive(file: IO[bytes], loader: MigrationLoader) -> Manifest:
    with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive, read_snapshot():
        return _write(archive, loader)


def _write(archive: ZipFile, loader: MigrationLoader) -> Manifest:
    migrations = sorted(loader.applied_migrations)
    models = filter(tables.holds_data, tables.models_after(loader, migrations))
    demo = settings.DATA_DIR / "demo-password"
    manifest = Manifest(
        made_at=timezone.now().isoformat(timespec="seconds"),
        migrations=migrations,
        tables=[_write_table(archive, model) for model in models],
        secret_key=settings.SECRET_KEY,
        audit_key=settings.AUDIT_KEY,
        demo_password=demo.read_text(encoding="utf-8") if demo.exists() else "",
    )
    manifest.write(archive)
    return manifest


def _write_table(archive: ZipFile, model: tables.Model) -> Table:
    label, count = model._meta.label_lower, 0
    with archive.open(rows_file(label), "w", force_zip64=True) as file:
        for line in tables.dump(model):
            file.write(line)
            count += 1
    return Table(label, tables.columns(model), count, tables.last_id(model))


@contextmanager
def read_snapshot() -> Iterator[None]:
    """A read-only transaction in which every query sees the same state of the database."""
    database: Any = connections["default"]
    if database.vendor == "postgresql":
        # Cursors on the server keep a large table out of memory. Threads share the dictionary.
        shared = database.settings_dict
        database.settings_dict = {**shared, "DISABLE_SERVER_SIDE_CURSORS": False}
        try:
            with transaction.atomic(), database.cursor() as cursor:
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
                yield
        finally:
            database.settings_dict = shared
        return
    # Annie's usual transaction takes SQLite's write lock. A deferred one only reads.
    database.ensure_connection()
    usual, database.transaction_mode = database.transaction_mode, "DEFERRED"
    try:
        with transaction.atomic():
            yield
    finally:
        database.transaction_mode = usual
