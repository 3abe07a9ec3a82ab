"""A table in a form that is much quicker to load than the workbook it was read from."""

import json
import zlib
from dataclasses import asdict, fields

from annie.files.tables import Fault, Row, Table


def pack(table: Table) -> bytes:
    """Column by column, and each different value once, which also keeps it small in memory."""
    columns = []
    for position in range(len(table.header)):
        codes: dict[str, int] = {}
        cells = [codes.setdefault(cell, len(codes)) for cell in table.column(position)]
        columns.append((list(codes), cells))
    facts = {field.name: getattr(table, field.name) for field in fields(table)}
    facts |= {
        "rows": [row.number for row in table.rows],
        "warnings": list(map(asdict, table.warnings)),
    }
    return zlib.compress(json.dumps([facts, columns], separators=(",", ":")).encode(), level=1)


def unpack(packed: bytes) -> Table:
    facts, columns = json.loads(zlib.decompress(packed))
    cells = zip(*(map(values.__getitem__, codes) for values, codes in columns), strict=True)
    facts["rows"] = list(map(Row, facts["rows"], cells))
    facts["warnings"] = tuple(Fault(**each) for each in facts["warnings"])
    facts["header"], facts["sheets"] = tuple(facts["header"]), tuple(facts["sheets"])
    return Table(**facts)
