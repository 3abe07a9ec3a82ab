"""A new demo's tables, made straight from the models.

Replaying every migration took a quarter of the first start. A test checks that both ways give the
same database.
"""

from django.apps import apps
from django.db import connection, transaction
from django.db.migrations import RunPython
from django.db.migrations.executor import MigrationExecutor

from annie.operations.migrating import bring_up_to_date, schema_lock

# These make what no model describes: the trail's triggers and the cache's table.
_BEYOND_MODELS = (("audit", "0001_initial"), ("operations", "0001_initial"))


def create_tables() -> None:
    """Fill an empty SQLite database in one transaction, and leave any other as it is."""
    if connection.vendor != "sqlite":
        return
    with schema_lock():
        if connection.introspection.table_names():
            return
        with connection.constraint_checks_disabled(), transaction.atomic():
            executor = MigrationExecutor(connection)
            with connection.schema_editor() as editor:
                for model in apps.get_models():
                    if model._meta.can_migrate(connection):
                        editor.create_model(model)
            with connection.schema_editor() as editor:
                for key in _BEYOND_MODELS:
                    for operation in executor.loader.get_migration(*key).operations:
                        if isinstance(operation, RunPython):
                            operation.code(apps, editor)  # type: ignore[arg-type]
            for key in executor.loader.disk_migrations:
                executor.recorder.record_applied(*key)
            # Nothing is left to migrate, but Django still adds its content types.
            bring_up_to_date()
