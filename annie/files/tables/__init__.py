"""One reader and writer for every table Annie meets: CSV, TSV and XLSX. No Django."""

from annie.files.tables.faults import BadFile, Fault
from annie.files.tables.limits import Limits
from annie.files.tables.reading import read_table
from annie.files.tables.table import Row, Table
from annie.files.tables.text import is_missing, name_key
from annie.files.tables.writing import CONTENT_TYPES, Cell, write_csv, write_xlsx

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
