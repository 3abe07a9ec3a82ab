"""A backup is a zip archive: `manifest.json`, and one file of rows for each table.

Later releases must read this format, so change it only by raising `FORMAT`.
"""

import json
from dataclasses import asdict, dataclass
from zipfile import ZipFile

from annie.common.errors import Refused

FORMAT = 1
_NAME = "manifest.json"


@dataclass(frozen=True)
class Table:
    model: str
    columns: list[str]
    rows: int
    last_id: int


def rows_file(model: str) -> str:
    return f"tables/{model}.jsonl"


@dataclass(frozen=True)
class Manifest:
    made_at: str
    migrations: list[tuple[str, str]]
    tables: list[Table]
    secret_key: str
    audit_key: str
    demo_password: str

    @property
    def rows(self) -> int:
        return sum(table.rows for table in self.tables)

    def write(self, archive: ZipFile) -> None:
        archive.writestr(_NAME, json.dumps({"format": FORMAT, **asdict(self)}, indent=1))

    @classmethod
    def read(cls, archive: ZipFile) -> "Manifest":
        try:
            data = json.loads(archive.read(_NAME))
            if data["format"] > FORMAT:
                raise Refused("This backup was made by a later release. Upgrade Annie first.")
            return cls(
                made_at=str(data["made_at"]),
                migrations=[(str(app), str(name)) for app, name in data["migrations"]],
                tables=[Table(**table) for table in data["tables"]],
                secret_key=str(data["secret_key"]),
                audit_key=str(data["audit_key"]),
                demo_password=str(data["demo_password"]),
            )
        except (KeyError, TypeError, ValueError):
            raise Refused("This file is not a backup that Annie made.") from None
