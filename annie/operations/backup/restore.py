"""Restoring a backup.

The database is built as the backup's release had it, filled, and then migrated as usual.
"""

import os
import zlib
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from django.conf import settings
from django.core.exceptions import FieldDoesNotExist, ValidationError
from django.db import DatabaseError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from annie.common.errors import Refused
from annie.jobs import heartbeats
from annie.keys import replace_key
from annie.operations.backup import tables
from annie.operations.backup.daily import keep_passphrase_of
from annie.operations.backup.encryption import open_backup
from annie.operations.backup.manifest import Manifest, Table, rows_file
from annie.operations.key_fingerprints import adopt_keys
from annie.operations.migrating import bring_up_to_date, is_up_to_date, schema_lock

_DAMAGED = (BadZipFile, zlib.error, EOFError, NotImplementedError)


def restore_backup(path: Path, passphrase: str | None = None) -> Manifest:
    try:
        with open_backup(path, passphrase) as archive, schema_lock():
            manifest = Manifest.read(archive)
            loader = MigrationLoader(connection)
            _check_fits(manifest, loader)
            present = tables.models_after(loader, loader.applied_migrations)
            _check_empty(present)
            if set(loader.applied_migrations) != set(manifest.migrations):
                _drop(present)
                _build(manifest.migrations)
            with transaction.atomic():
                _fill(archive, manifest, tables.models_after(loader, manifest.migrations))
                _take_keys(manifest)
            bring_up_to_date()
            adopt_keys()
    except _DAMAGED:
        raise Refused(f"{path} is damaged, or is not a backup. Nothing was restored.") from None
    if passphrase:
        keep_passphrase_of(path, passphrase)
    return manifest


def _check_fits(manifest: Manifest, loader: MigrationLoader) -> None:
    if set(manifest.migrations) - set(loader.disk_migrations):
        raise Refused("This backup was made by a later release. Upgrade Annie first.")
    if os.environ.get("ANNIE_AUDIT_KEY") and manifest.audit_key != settings.AUDIT_KEY:
        raise Refused(
            "ANNIE_AUDIT_KEY is not the key of this backup's trail. Unset it, or set it to what "
            "`annie keys show --backup FILE` prints."
        )


def _check_empty(present: list[tables.Model]) -> None:
    if any(tables.rows_of(model).exists() for model in present if tables.holds_data(model)):
        raise Refused(
            "This installation already holds data, and nothing was changed. Restore into an "
            "empty one: set ANNIE_DATA_DIR to a new folder, or DATABASE_URL to a new database."
        )
    # A running process would go on writing with the keys that are about to be replaced.
    if is_up_to_date() and heartbeats.running():
        raise Refused("Annie is running on this installation. Stop it, and then restore.")


def _drop(present: list[tables.Model]) -> None:
    if present:
        with connection.schema_editor() as editor:
            for model in present:
                if not model._meta.auto_created:
                    editor.delete_model(model)
            editor.execute("DELETE FROM django_migrations")


def _build(migrations: list[tables.Migration]) -> None:
    executor = MigrationExecutor(connection)
    if set(migrations) == set(executor.loader.disk_migrations):
        bring_up_to_date()
        return
    leaves = executor.loader.graph.leaf_nodes()
    plan = [
        (step, backwards)
        for step, backwards in executor.migration_plan(leaves)
        if (step.app_label, step.name) in migrations
    ]
    executor.migrate(leaves, plan=plan)


def _fill(archive: ZipFile, manifest: Manifest, models: list[tables.Model]) -> None:
    by_label = {model._meta.label_lower: model for model in models if tables.holds_data(model)}
    if differing := by_label.keys() ^ {table.model for table in manifest.tables}:
        raise Refused(f"The backup does not fit this release, at the table {min(differing)}.")
    for table in manifest.tables:
        _fill_table(archive, table, by_label[table.model])
    # Checking before the commit means that a failure leaves the keys as they were.
    connection.check_constraints()


def _fill_table(archive: ZipFile, table: Table, model: tables.Model) -> None:
    try:
        with archive.open(rows_file(table.model)) as lines:
            count = tables.load(model, table.columns, lines)
    except (KeyError, ValueError, ValidationError, FieldDoesNotExist, DatabaseError) as error:
        raise Refused(
            f"The backup's table {table.model} could not be read, and nothing was restored: {error}"
        ) from error
    if count != table.rows:
        raise Refused(
            f"The backup's table {table.model} has {count:,} rows of {table.rows:,}. "
            "Nothing was restored."
        )
    tables.set_last_id(model, table.last_id)


def _take_keys(manifest: Manifest) -> None:
    if not os.environ.get("ANNIE_AUDIT_KEY"):
        settings.AUDIT_KEY = replace_key(settings.DATA_DIR / "audit.key", manifest.audit_key)
    if not os.environ.get("ANNIE_SECRET_KEY"):
        settings.SECRET_KEY = replace_key(settings.DATA_DIR / "secret.key", manifest.secret_key)
    if manifest.demo_password:
        replace_key(settings.DATA_DIR / "demo-password", manifest.demo_password)
