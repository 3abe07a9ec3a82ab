"""One reader and writer for every table Annie meets: CSV, TSV and XLSX. No Django."""

from annie.transfers.tables.faults import BadFile, Fault
from annie.transfers.tables.limits import Limits
from annie.transfers.tables.reading import read_table
from annie.transfers.tables.table import Row, Table
from annie.transfers.tables.text import is_missing, name_key
from annie.transfers.tables.writing import CONTENT_TYPES, Cell, write_csv, write_xlsx

__all__ = [
    "CONTENT_TYPES",
    "BadFile",
    "Cell",
    "Fault",
    "Limits",
    "Row",
    "Table",
    "is_missing",
    "name_key",
    "read_table",
    "write_csv",
    "write_xlsx",
]
