"""One reader and writer for every table Annie meets: CSV, TSV and XLSX. No Django."""

from annie.transfers.tables.faults import BadFile, Fault
from annie.transfers.tables.limits import Limits
from annie.transfers.tables.reading import read_table
from annie.transfers.tables.table import Row, Table
from annie.transfers.tables.text import is_missing, name_key

__all__ = ["BadFile", "Fault", "Limits", "Row", "Table", "is_missing", "name_key", "read_table"]
