"""Writing many rows at once.

`bulk_create` spends far longer building its objects and its SQL than the database takes to
run it, and all of that while the agency's lock is held. Here rows are made ready beforehand.
"""

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date
from itertools import islice
from typing import Any

from django.db import connection, models

from annie.tenancy.models import AgencyOwned
from annie.tenancy.revisions import Revised
from annie.tenancy.scope import current_agency

Row = list[Any]

_ROWS_A_STATEMENT = 10_000


class Upsert:
    """Adds rows to the current agency, and overwrites `fields` of those whose `key` is taken."""

    def __init__(self, model: type[AgencyOwned], key: Sequence[str], fields: Sequence[str]) -> None:
        self._model, self._key = model, key
        self._fields = {field.attname: field for field in model._meta.concrete_fields}
        self._encoders = {name: _encoder(self._fields[name]) for name in fields}

    def ready(self, values: Mapping[str, Any]) -> Row:
        """The values of `fields`, in the form that both databases take."""
        return [
            value if (value := values[name]) is None or encode is None else encode(value)
            for name, encode in self._encoders.items()
        ]

    def write(self, rows: Iterable[Row]) -> None:
        """Write rows, each being its `key` without the agency, followed by what `ready` gave."""
        given = [*(name for name in self._key if name != "agency_id"), *self._encoders]
        blank = self._model(agency_id=current_agency().pk)
        defaults = {
            name: field.get_db_prep_save(field.pre_save(blank, add=True), connection)
            for name, field in self._fields.items()
            if name not in given and not field.primary_key
        }
        rest = list(defaults.values())
        table = connection.ops.quote_name(self._model._meta.db_table)
        insert = f"INSERT INTO {table} ({self._sql([*given, *defaults])})"
        updates = [f"{self._sql([name])} = excluded.{self._sql([name])}" for name in self._encoders]
        if issubclass(self._model, Revised):
            updates.append(f"revision = {table}.revision + 1")
        overwrite = f"ON CONFLICT ({self._sql(self._key)}) DO UPDATE SET {', '.join(updates)}"
        with connection.cursor() as cursor:
            if connection.vendor == "sqlite":
                marks = ", ".join(["%s"] * (len(given) + len(rest)))
                statement = f"{insert} VALUES ({marks}) {overwrite}"
                cursor.executemany(statement, [row + rest for row in rows])
                return
            # PostgreSQL plans each statement of an `executemany` afresh, so many rows go as one.
            cells = [
                f"(given ->> {position})::{self._fields[name].db_type(connection)}"
                for position, name in enumerate(given)
            ]
            select = f"SELECT {', '.join(cells + ['%s'] * len(rest))}"
            statement = f"{insert} {select} FROM jsonb_array_elements(%s::jsonb) given {overwrite}"
            remaining = iter(rows)
            while batch := list(islice(remaining, _ROWS_A_STATEMENT)):
                cursor.execute(statement, [*rest, json.dumps(batch)])

    def _sql(self, names: Iterable[str]) -> str:
        return ", ".join(connection.ops.quote_name(str(self._fields[n].column)) for n in names)


def _encoder(field: "models.Field[Any, Any]") -> Callable[[Any], str] | None:
    if isinstance(field, models.JSONField):
        return json.dumps
    return date.isoformat if isinstance(field, models.DateField) else None
