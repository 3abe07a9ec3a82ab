"""From bytes to text."""

import codecs
import re

from annie.transfers.tables.faults import Fault, refusal

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
SAVE_AS_UTF8 = 'Save the file as "CSV UTF-8" or as an Excel workbook'
# Western words have an accent here and there; other scripts have nothing else.
_ANOTHER_SCRIPT = re.compile(rb"[\xa1-\xff]{4}")
_ACCENTED_WORD = re.compile(r"\w{0,20}[^\x00-\x7f]\w{0,20}")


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
    except LookupError:
        raise refusal(
            name, f'There is no encoding "{encoding}".', "Name one such as windows-1251."
        ) from None
    except UnicodeDecodeError as error:
        row = content[: error.start].decode(encoding, "ignore").count("\n") + 1
        raise refusal(name, f"The text is not valid {encoding}.", f"{SAVE_AS_UTF8}.", row) from None


def _as_western(content: bytes, name: str) -> tuple[str, str, list[Fault]]:
    """Line by line, because rows pasted into a UTF-8 file leave it in two encodings."""
    remedy = f"{SAVE_AS_UTF8}, or choose its encoding."
    lines: list[str] = []
    warnings: list[Fault] = []
    for number, line in enumerate(content.splitlines(keepends=True), start=1):
        try:
            lines.append(line.decode("utf-8"))
            continue
        except UnicodeDecodeError:
            lines.append(line.decode("windows-1252", "replace"))
        if "\ufffd" in lines[-1] or _ANOTHER_SCRIPT.search(line):
            message = "The text is neither UTF-8 nor Western European, so its encoding is unknown."
            raise refusal(name, message, remedy, number)
        if not warnings and (word := _ACCENTED_WORD.search(lines[-1])):
            warnings.append(
                Fault(
                    file=name,
                    row=number,
                    value=word[0],
                    message="The file is not UTF-8, and was read as Western European text.",
                    remedy=f"Do the letters look wrong? {remedy}",
                )
            )
    return "".join(lines), "windows-1252", warnings
