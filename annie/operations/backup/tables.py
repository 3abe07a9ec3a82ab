"""Any model's rows as lines of JSON, and back, the same on SQLite and PostgreSQL."""

import base64
import json
from collections.abc import Iterable, Iterator
from datetime import date, time, timedelta
from decimal import Decimal
from itertools import islice
from typing import Any
from uuid import UUID

from django.db import connection, connections, models
from django.db.migrations.loader import MigrationLoader
from django.utils.duration import duration_iso_string

Model = type[models.Model]
Migration = tuple[str, str]

# A backup leaves out what an installation makes for itself, and the state of running processes.
_NOT_DATA = (
    "auth.",
    "contenttypes.",
    "sessions.",
    "operations.",
    "jobs.pulse",
    "accounts.setuplink",
)


def models_after(loader: MigrationLoader, migrations: Iterable[Migration]) -> list[Model]:
    """The models as these migrations leave them, which need not be as the code now has them."""
    nodes = [each for each in migrations if each in loader.graph.nodes]
    if not nodes:
        return []
    apps = loader.graph.make_state(nodes, real_apps=loader.unmigrated_apps).apps
    found = apps.get_models(include_auto_created=True)
    return [model for model in found if model._meta.managed and not model._meta.proxy]


def holds_data(model: Model) -> bool:
    return not model._meta.label_lower.startswith(_NOT_DATA)


def rows_of(model: Model) -> models.QuerySet[Any]:
    """The rows of every agency, without the scoped manager's filter."""
    return models.QuerySet(model)


def columns(model: Model) -> list[str]:
    return [field.attname for field in model._meta.local_concrete_fields if not field.generated]


def dump(model: Model) -> Iterator[bytes]:
    rows = rows_of(model).order_by("pk").values_list(*columns(model))
    encoder = json.JSONEncoder(separators=(",", ":"), default=_as_text)
    for row in rows.iterator(chunk_size=_batch_size(model)):
        yield encoder.encode(row).encode() + b"\n"


def load(model: Model, names: list[str], lines: Iterable[bytes]) -> int:
    """Insert the rows in plain SQL, because the ORM would overwrite `auto_now` fields."""
    database = connections["default"]
    fields: list[Any] = [model._meta.get_field(name) for name in names]
    quote = database.ops.quote_name
    statement = (
        f"INSERT INTO {quote(model._meta.db_table)} ({', '.join(quote(f.column) for f in fields)})"
        f" VALUES ({', '.join(['%s'] * len(fields))})"
    )

    def prepared(field: Any, value: Any) -> Any:
        if value is None and not field.null and isinstance(field, models.JSONField):
            return database.ops.adapt_json_value(None, None)
        return None if value is None else field.get_db_prep_save(field.to_python(value), database)

    rows = ([prepared(*pair) for pair in zip(fields, json.loads(x), strict=True)] for x in lines)
    count = 0
    with database.cursor() as cursor:
        while batch := list(islice(rows, _batch_size(model))):
            cursor.executemany(statement, batch)
            count += len(batch)
    return count


def last_id(model: Model) -> int:
    """The highest id ever given out. The trail still names deleted rows, so no id may be reused."""
    if not model._meta.auto_field:
        return 0
    table, column = model._meta.db_table, model._meta.auto_field.column
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            query = "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))"
            cursor.execute(query, [table, column])
        else:
            cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [table])
        return cursor.fetchone()[0] or 0


def set_last_id(model: Model, value: int) -> None:
    if not (model._meta.auto_field and value):
        return
    table, column = model._meta.db_table, model._meta.auto_field.column
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            query = "SELECT setval(pg_get_serial_sequence(%s, %s), %s)"
            cursor.execute(query, [table, column, value])
        else:
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [table, value])


def _batch_size(model: Model) -> int:
    # One uploaded file can be 100 MB, and one snapshot a few.
    kinds = {type(field) for field in model._meta.local_concrete_fields}
    return 1 if models.BinaryField in kinds else 100 if models.JSONField in kinds else 2000


def _as_text(value: object) -> str:
    # Django's own encoder would drop the microseconds, on which the trail's digests depend.
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    if isinstance(value, timedelta):
        return duration_iso_string(value)
    if isinstance(value, Decimal | UUID):
        return str(value)
    raise TypeError(f"A backup cannot hold a {type(value).__name__}.")
