"""Works out an upload's kind while the user waits, so it reads only as much as is quick."""

from annie.common.errors import Refused
from annie.files.layouts.detection import detect_file_kind
from annie.files.tables import BadFile
from annie.imports.selectors import reading_settings

_MOST_OF_TEXT, _LARGEST_WORKBOOK = 256 * 1024, 1024 * 1024


def kind_of_upload(content: bytes, name: str) -> str | None:
    """Return the key of the file's kind, or None if Annie cannot tell."""
    is_workbook = content.startswith(b"PK\x03\x04")
    if is_workbook and len(content) > _LARGEST_WORKBOOK:
        return None
    start = content if is_workbook else _first_lines(content)
    try:
        return detect_file_kind(start, name, reading_settings())
    except BadFile as bad:
        fault = bad.faults[0]
        # The cut may be the cause, and the import's own pages can offer another encoding.
        if len(start) < len(content) or "encoding" in fault.remedy:
            return None
        place = f"Row {fault.row}: " if fault.row else ""
        raise Refused(f"Annie cannot read {name}. {place}{fault.message} {fault.remedy}") from None


def _first_lines(content: bytes) -> bytes:
    if len(content) <= _MOST_OF_TEXT:
        return content
    # Excel's "Unicode text" has two bytes for each character.
    line_end = b"\n\0" if content.startswith(b"\xff\xfe") else b"\n"
    lines, found, _ = content[:_MOST_OF_TEXT].rpartition(line_end)
    return lines + found
