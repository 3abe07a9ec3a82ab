"""From bytes to text."""

import codecs
import re

from annie.files.tables.faults import Fault, refusal

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
SAVE_AS_UTF8 = 'Save the file as "CSV UTF-8" or as an Excel workbook'
_ESCAPED = re.compile("[\udc80-\udcff]")
_WESTERN = {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") for byte in range(128, 256)}
# Text is not Western if it has bytes that Windows-1252 lacks, or a run of accented letters.
_NOT_WESTERN = re.compile(
    "[\udc81\udc8d\udc8f\udc90\udc9d]|[\udca1-\udcff](?:[^\x00-\x7f\udca0]){3}"
)


def decode(content: bytes, name: str, encoding: str | None) -> tuple[str, str, list[Fault]]:
    """The text, its encoding and any warning. `encoding` serves where the file marks none."""
    if marked := _marked_encoding(content):
        return _strictly(content, name, marked), marked, []
    try:
        return content.decode("utf-8"), "utf-8", []
    except UnicodeDecodeError:
        pass
    if encoding:
        return _strictly(content, name, encoding), encoding, []
    return _as_western(content, name)


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:400]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 40:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _strictly(content: bytes, name: str, encoding: str) -> str:
    try:
        return content.decode(encoding)
    except (LookupError, ValueError) as error:
        if isinstance(error, UnicodeDecodeError):
            row = content[: error.start].decode(encoding, "ignore").count("\n") + 1
            message = f"The text is not valid {encoding}."
            raise refusal(name, message, f"{SAVE_AS_UTF8}.", row) from None
        raise refusal(
            name, f'There is no encoding "{encoding}".', "Name one such as windows-1251."
        ) from None


def _as_western(content: bytes, name: str) -> tuple[str, str, list[Fault]]:
    """Decode only the non-UTF-8 bytes as Western, because pasting can mix the two encodings."""
    remedy = f"{SAVE_AS_UTF8}, or choose its encoding where that is offered."
    escaped = content.decode("utf-8", "surrogateescape")
    if foreign := _NOT_WESTERN.search(escaped):
        message = "The text is neither UTF-8 nor Western European, so its encoding is unknown."
        raise refusal(name, message, remedy, escaped.count("\n", 0, foreign.start()) + 1)
    first = next(_ESCAPED.finditer(escaped)).start()
    text = escaped.translate(_WESTERN)
    word = re.split(r"\W", text[max(first - 20, 0) : first])[-1] + text[first]
    warning = Fault(
        file=name,
        row=text.count("\n", 0, first) + 1,
        value=word + re.split(r"\W", text[first + 1 : first + 20])[0],
        message="The file is not UTF-8, and was read as Western European text.",
        remedy=f"Do the letters look wrong? {remedy}",
    )
    return text, "windows-1252", [warning]
