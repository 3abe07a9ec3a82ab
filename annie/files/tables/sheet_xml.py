"""Making a sheet safe for calamine, which reads it fast but into one dense rectangle.

A single note in the last cell of a sheet would have it ask for 500 GB and abort the process. So
the sheet is measured first, and calamine gets a copy without the empty rows and columns.
"""

import io
import re
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from html import escape

from annie.files.tables.header_detection import ROWS_SEARCHED_FOR_HEADER, column_letters
from annie.files.tables.limits import MEGABYTE, too_large
from annie.files.tables.number_formats import IdentifierFormat
from annie.files.tables.xlsx_package import Package

LONGEST_ROW = 16 * MEGABYTE
SHORT_STRING = 80
SMALL_RECTANGLE = 500_000  # A sheet with fewer cells is not worth compacting.

_PREFIX = re.compile(rb"<(/?)[^\s<>/:]+:(?=(?:row|c|v|is|t|f|r)[\s/>])")
_PREFIXED = re.compile(rb":(?:row|c)[\s/>]")
_BLANK_ROW = re.compile(rb'<row r="[^"]*"[^<>]*(?:/>|></row>)')
_ANY_CELL = re.compile(rb"<c[\s/>]")
# The cell reference must come first and only once, so that calamine cannot read a different one.
_PLACE = re.compile(rb'<c r="([A-Z]{1,3})([1-9]\d{0,6})"(?=(?: [st]="\w*")*/?>)')
_TAG = re.compile(rb"""<(row|c)((?:\s+[^\s=<>]+\s*=\s*(?:"[^"<]*"|'[^'<]*'))*)\s*(/?)>""")
_ATTRIBUTE = re.compile(rb"""([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_SHARED_STRING = re.compile(rb' t="s"><v>(\d{1,9})</v></c>')
_TO_VALUE = rb'(?: t="n")?>\s*(?:<f[^<>]*(?:/>|>[^<]*</f>)\s*)?<v>'
_STYLED_COUNT = re.compile(rb'(?: t="n")? s="(\d{1,9})"%s(\d{1,30})(?:\.0+)?</v>' % _TO_VALUE)
# The style of a number that is negative, or too large for a date.
_STYLE_OF_NO_DATE = re.compile(rb' s="\d+"(?=%s(?!\d{1,6}(?:\.\d+)?</v>))' % _TO_VALUE)
_UNCALCULATED = re.compile(rb'(?: t="\w+")?><f[^<>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')


@dataclass(frozen=True)
class Survey:
    """The rows (from 1) and columns (from 0) that were kept; empty if none was removed."""

    rows: tuple[int, ...] = ()
    columns: tuple[int, ...] = ()

    def row_number(self, index: int) -> int:
        return self.rows[index] if self.rows else index + 1

    def position_of(self, column: int) -> int | None:
        if not self.columns:
            return column
        return bisect_left(self.columns, column) if column in self.columns else None


def prepare(
    package: Package, sheet: str, numbers: dict[str, str]
) -> tuple[io.BytesIO | None, Survey]:
    """A workbook that calamine can read safely, or None for an empty sheet.

    `numbers` gains each identifier that a number format makes, with the number behind it.
    """
    rows: set[int] = set()
    letters: set[bytes] = set()
    formats = package.identifier_styles()
    sizes = package.strings.sizes
    longest = max(sizes, default=0)

    def measured() -> Iterator[bytes]:
        text_bytes = 0
        for xml, places in _referenced_chunks(package, sheet):
            letters.update({place[0] for place in places})
            rows.update(map(int, {place[1] for place in places}))
            _check_size(package, len(rows), len(letters))
            if longest > SHORT_STRING:  # Calamine copies a shared string into each of its cells.
                used = [int(number) for number in _SHARED_STRING.findall(xml)]
                unclear = xml.count(b' t="s"') - len(used)
                text_bytes += sum(map(sizes.__getitem__, used)) + unclear * longest
                package.check_unpacked(text_bytes)
            yield _as_displayed(xml, formats, numbers)

    copy = package.with_only(sheet, measured())
    if not rows:
        return None, Survey()
    survey = Survey(tuple(sorted(rows)), tuple(sorted(map(_column_index, letters))))
    rectangle = survey.rows[-1] * (survey.columns[-1] + 1)
    if rectangle <= len(rows) * len(letters) + SMALL_RECTANGLE:
        return copy, Survey()
    closed_up = _compacted(Package(copy.getvalue(), package.name, package.limits), sheet, survey)
    return package.with_only(sheet, closed_up), survey


def _check_size(package: Package, rows: int, columns: int) -> None:
    limits = package.limits
    rows -= ROWS_SEARCHED_FOR_HEADER  # The exact count is taken once the header is known.
    if rows > limits.rows:
        raise too_large(package.name, f"{limits.rows:,} rows")
    if columns > limits.columns:
        raise too_large(package.name, f"{limits.columns:,} columns")
    if rows * columns > limits.cells:
        raise too_large(package.name, f"{limits.cells:,} cells")


def _chunks(package: Package, sheet: str) -> Iterator[bytes]:
    """The sheet's XML, cut only between rows."""
    rest = b""
    with package.archive.open(package.sheets[sheet]) as part:
        while more := part.read(MEGABYTE):
            rest += more
            if _PREFIXED.search(rest):
                rest = _PREFIX.sub(rb"<\1", rest)
            cut = max(rest.rfind(b"<row "), rest.rfind(b"<row>"), 0)
            if len(rest) - cut > LONGEST_ROW:
                raise ValueError("a row without end")
            yield rest[:cut]
            rest = rest[cut:]
    yield rest


def _referenced_chunks(
    package: Package, sheet: str
) -> Iterator[tuple[bytes, list[tuple[bytes, bytes]]]]:
    """Yield chunks in which every cell has a reference such as A1, with those references."""
    placer = _ReferenceWriter()
    blank = _blank_cell(package)
    for original in _chunks(package, sheet):
        xml = _BLANK_ROW.sub(b"", blank.sub(b"", original))
        places = _PLACE.findall(xml)
        if len(places) != len(_ANY_CELL.findall(xml)) or b"<row>" in original:
            xml = blank.sub(b"", _TAG.sub(placer.place, original))
            places = _PLACE.findall(xml)
            if len(places) != len(_ANY_CELL.findall(xml)):
                raise ValueError("a cell without a place")
        elif places:
            placer.row = int(places[-1][1])
        if _PREFIXED.search(xml) and re.search(rb"<[^\s<>/]*:c[\s/>]", xml):
            raise ValueError("a cell under an odd prefix")
        yield xml, places


def _blank_cell(package: Package) -> re.Pattern[bytes]:
    """A cell with only a style, with empty text, or with a formula that gives empty text."""
    endings = [
        rb'(?: t="\w+")?\s?(?:/>|></c>)',
        rb' t="str">(?:<f[^<>]*(?:/>|>[^<]*</f>))?(?:<v ?/>|<v>\s*</v>)</c>',
        rb' t="inlineStr"><is><t[^<>]*(?:/>|>\s*</t>)</is></c>',
        *(rb' t="s"><v>%d</v></c>' % number for number in package.strings.blank[:20]),
    ]
    return re.compile(rb'<c r="\w+"(?: s="\d+")?(?:%s)' % b"|".join(endings))


class _ReferenceWriter:
    """Adds standard cell references, which some programs leave out or write their own way."""

    row = 0
    column = -1

    def place(self, tag: re.Match[bytes]) -> bytes:
        given = {key: double or single for key, double, single in _ATTRIBUTE.findall(tag[2])}
        place = given.get(b"r", b"").upper()
        if tag[1] == b"row":
            self.row, self.column = int(place) if place else self.row + 1, -1
            return b"<row%s>" % tag[3]
        letters = place.rstrip(b"0123456789")
        self.column = _column_index(letters[:4]) if letters else self.column + 1
        place = place or b"%s%d" % (column_letters(self.column).encode(), self.row)
        kept = b"".join(b' %s="%s"' % (key, given[key]) for key in (b"s", b"t") if key in given)
        return b'<c r="%s"%s%s>' % (place, kept, tag[3])


def _as_displayed(
    xml: bytes, formats: dict[int, IdentifierFormat], numbers: dict[str, str]
) -> bytes:
    """Calamine would read #REF! as an empty cell, and a number shown as 00412 as 412.

    It would also crash on a phone number in a cell that is formatted as a date or a duration.
    """

    def show(cell: re.Match[bytes]) -> bytes:
        if (found := formats.get(int(cell[1]))) is None:
            return cell[0]
        shown = found.show(digits := cell[2].decode())
        numbers[shown] = digits
        return b' t="str"><v>%s</v>' % escape(shown, quote=False).encode()

    xml = xml.replace(b' t="e">', b' t="str">')
    if b"<f" in xml:
        xml = _UNCALCULATED.sub(_mark_uncalculated, xml)
    if formats:
        xml = _STYLED_COUNT.sub(show, xml)
    return _STYLE_OF_NO_DATE.sub(b"", xml)


def _mark_uncalculated(cell: re.Match[bytes]) -> bytes:
    gives_empty_text = cell[0].startswith(b' t="str"')
    return cell[0] if gives_empty_text else b' t="str"><v>#UNCALCULATED!</v></c>'


def _compacted(package: Package, sheet: str, survey: Survey) -> Iterator[bytes]:
    rows = {b"%d" % row: at for at, row in enumerate(survey.rows, start=1)}
    columns = {
        column_letters(column).encode(): column_letters(at).encode()
        for at, column in enumerate(survey.columns)
    }
    for xml in _chunks(package, sheet):
        yield _PLACE.sub(lambda cell: b'<c r="%s%d"' % (columns[cell[1]], rows[cell[2]]), xml)


def _column_index(letters: bytes) -> int:
    index = 0
    for letter in letters:
        index = index * 26 + letter - ord("A") + 1
    return index - 1
