"""The parts of an XLSX file, which is a zip archive of XML documents."""

import io
import posixpath
import re
from bisect import bisect_left
from collections.abc import Iterable
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple
from xml.etree import ElementTree
from zipfile import ZIP_DEFLATED, ZipFile

from annie.files.tables.limits import MEGABYTE, Limits, megabytes, too_large
from annie.files.tables.number_formats import IdentifierFormat, identifier_format

_LARGEST_INDEX = 20 * MEGABYTE
_STRINGS = "xl/sharedstrings.xml"
_STRING = re.compile(rb"<(?:[^\s<>/:]+:)?si[\s/>]")
_BLANK_STRING = re.compile(rb"<si><t[^<>]*(?:/>|>\s*</t>)</si>")
# Calamine reserves memory for as many strings as the file claims to have.
_CLAIMED_STRINGS = re.compile(rb"""uniqueCount\s*=\s*["'](\d+)["']""")


class SharedStrings(NamedTuple):
    """Texts that cells refer to by number."""

    sizes: list[int]  # These are approximate.
    blank: list[int]


class Package:
    def __init__(self, content: bytes, name: str, limits: Limits) -> None:
        self.content, self.name, self.limits = content, name, limits
        self.archive = ZipFile(io.BytesIO(content))
        # zipfile never unpacks more than an entry declares, so the declared sizes can be trusted.
        self.check_unpacked(sum(part.file_size for part in self.archive.infolist()))
        self._paths = {_normal(path): path for path in self.archive.namelist()}
        if len(self._paths) != len(self.archive.namelist()):
            raise ValueError("two parts share a name")

        links = self._elements("xl/_rels/workbook.xml.rels", "Relationship")
        targets = {link["Id"]: link["Target"] for link in links if "worksheet" in link["Type"]}
        self.sheets: dict[str, str] = {}  # name → path
        self.visible_sheets: list[str] = []
        for sheet in self._elements("xl/workbook.xml", "sheet"):
            if sheet["name"] in self.sheets:
                raise ValueError("two sheets share a name")
            if target := targets.get(sheet["id"]):
                self.sheets[sheet["name"]] = self._paths[_normal(posixpath.join("xl", target))]
                if sheet.get("state", "visible") == "visible":
                    self.visible_sheets.append(sheet["name"])

    def check_unpacked(self, size: int) -> None:
        if size > (limit := self.limits.unpacked_bytes):
            raise too_large(self.name, f"{megabytes(limit)} for an unpacked workbook")

    def identifier_styles(self) -> dict[int, IdentifierFormat]:
        """The format of each cell style such as 00000 or "SY-"000, by style number."""
        if "xl/styles.xml" not in self._paths:
            return {}
        known = {
            style["numFmtId"]: found
            for style in self._elements("xl/styles.xml", "numFmts/{*}numFmt")
            if (found := identifier_format(style.get("formatCode", "")))
        }
        styles = self._elements("xl/styles.xml", "cellXfs/{*}xf") if known else []
        formats = (style.get("numFmtId", "") for style in styles)
        return {at: known[each] for at, each in enumerate(formats) if each in known}

    @cached_property
    def strings(self) -> SharedStrings:
        xml = self.archive.read(self._paths[_STRINGS]) if _STRINGS in self._paths else b""
        starts = [string.start() for string in _STRING.finditer(xml)]
        return SharedStrings(
            sizes=[end - start for start, end in pairwise([*starts, len(xml)])],
            blank=[bisect_left(starts, each.start()) for each in _BLANK_STRING.finditer(xml)],
        )

    def with_only(self, sheet: str, xml: Iterable[bytes]) -> io.BytesIO:
        """A copy that holds this sheet, rewritten, and the parts needed to read it."""
        copy = io.BytesIO()
        with ZipFile(copy, "w", ZIP_DEFLATED, compresslevel=1) as archive:
            for part in ("_rels/.rels", "xl/workbook.xml", "xl/_rels/workbook.xml.rels"):
                if path := self._paths.get(part):
                    archive.writestr(path, self.archive.read(path))
            if path := self._paths.get("xl/styles.xml"):
                archive.writestr(path, self.archive.read(path))
            if path := self._paths.get(_STRINGS):
                archive.writestr(path, _CLAIMED_STRINGS.sub(b"", self.archive.read(path), count=1))
            with archive.open(self.sheets[sheet], "w") as target:
                target.writelines(xml)
        copy.seek(0)
        return copy

    def _elements(self, part: str, tag: str) -> list[dict[str, str]]:
        """The attributes of each such element, without their namespaces."""
        if self.archive.getinfo(self._paths[part]).file_size > _LARGEST_INDEX:
            raise too_large(self.name, f"{megabytes(_LARGEST_INDEX)} of sheet names and styles")
        root = ElementTree.fromstring(self.archive.read(self._paths[part]))
        return [
            {key.rpartition("}")[2]: value for key, value in element.items()}
            for element in root.iterfind(f".//{{*}}{tag}")
        ]


def _normal(path: str) -> str:
    return posixpath.normpath(path.replace("\\", "/")).lstrip("/").lower()
