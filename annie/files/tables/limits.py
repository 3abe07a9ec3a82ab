"""How large a file may be."""

from dataclasses import dataclass

from annie.files.tables.faults import BadFile, refusal

MEGABYTE = 2**20


@dataclass(frozen=True, slots=True)
class Limits:
    file_bytes: int = 100 * MEGABYTE
    unpacked_bytes: int = 600 * MEGABYTE  # A workbook is a zip archive.
    rows: int = 500_000  # The header and blank rows do not count.
    columns: int = 2_000
    cells: int = 15_000_000  # rows × columns


def too_large(file: str, limit: str) -> BadFile:
    return refusal(
        file,
        f"The file is over the limit of {limit}.",
        "Split it into smaller files, or delete what Annie does not need.",
    )


def megabytes(size: int) -> str:
    return f"{size / MEGABYTE:.3g} MB"
