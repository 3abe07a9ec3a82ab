"""A new database's tables, made straight from the models.

Replaying every migration takes several times as long. A test checks that both ways give the same
database.
"""

from django.apps import apps
from django.db import connection
from django.db.migrations import RunPython
from django.db.migrations.executor import MigrationExecutor

# These make what no model describes: the trail's triggers and the cache's table.
_BEYOND_MODELS = (("audit", "0001_initial"), ("operations", "0001_initial"))


def create_tables() -> None:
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
