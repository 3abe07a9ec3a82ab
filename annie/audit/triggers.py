"""The database's own refusal to change the trail.

SQLite drops a table's triggers whenever a migration rebuilds it, so such a migration must call
`install` again.
"""

from django.db.backends.base.base import BaseDatabaseWrapper

_MESSAGE = "the audit trail is append-only"
# Each guarded table, with the rows that an insert would collide with.
_TABLES = {
    "audit_entry": "id = NEW.id OR (agency_id = NEW.agency_id AND number = NEW.number)",
    "audit_mention": "id = NEW.id",
}


def install(connection: BaseDatabaseWrapper) -> None:
    drop(connection)
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(
                "CREATE FUNCTION audit_refuse() RETURNS trigger LANGUAGE plpgsql"
                f" AS $$ BEGIN RAISE EXCEPTION '{_MESSAGE}'; END $$"
            )
            for table in _TABLES:
                cursor.execute(
                    f"CREATE TRIGGER {table}_guard BEFORE UPDATE OR DELETE OR TRUNCATE ON {table}"
                    " FOR EACH STATEMENT EXECUTE FUNCTION audit_refuse()"
                )
            return
        for table, collision in _TABLES.items():
            # INSERT OR REPLACE deletes a row without firing the delete trigger.
            replaces = f"WHEN EXISTS (SELECT 1 FROM {table} WHERE {collision})"
            for event, condition in (("update", ""), ("delete", ""), ("insert", replaces)):
                cursor.execute(
                    f"CREATE TRIGGER {table}_{event} BEFORE {event} ON {table} {condition}"
                    f" BEGIN SELECT RAISE(ABORT, '{_MESSAGE}'); END"
                )


def drop(connection: BaseDatabaseWrapper) -> None:
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("DROP FUNCTION IF EXISTS audit_refuse CASCADE")
            return
        for table in _TABLES:
            for event in ("update", "delete", "insert"):
                cursor.execute(f"DROP TRIGGER IF EXISTS {table}_{event}")
