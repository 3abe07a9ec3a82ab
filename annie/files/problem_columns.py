"""The columns of a problem folder's tables: other words for their headers, and remarks."""

import re

from annie.files.tables import Fault, Table, is_missing
from annie.files.tables.faults import BadValue
from annie.files.tables.numbers import parse_number
from annie.vocabulary.spelling import plain

# Where a table has several of these headers, the earliest in the list is taken.
HEADERS = {
    name: (name, *others.split(", "))
    for name, others in {
        "case": "case number, case no, case num, case id, case ref, case reference, family id, "
        "family number, family no, household id, household number, file number, file no, "
        "reference, ref, cases, id, family, household, dossier, caso",
        "size": "case size, family size, household size, hh size, number of people, "
        "no of people, people, persons, individuals, members, pax, taille, tamaño",
        "affiliate": "affiliate name, affiliates, office, office name, local office, site, "
        "location, locality, community, municipality, city, name, bureau, oficina",
        "capacity": "capacity people, capacity individuals, total capacity, approved capacity, "
        "annual capacity, quota, places, capacité, capacidad",
    }.items()
}
_REMARKS = re.compile(
    r"\b(remark|remarque|note|nota|comment|commentaire|comentario|observation|observacione"
    r"|bemerkung(en)?|memo)s?\b",
    re.IGNORECASE,
)


def header_of(table: Table, name: str) -> str:
    """What this table calls the column, or else `name`, for the error that it is absent."""
    if table.find(name) is not None:
        return name
    headers = {_letters(header): header for header in reversed(table.header)}
    found = (headers.get(_letters(each)) for each in HEADERS[name])
    return next(filter(None, found), name)


def is_headed_as_remarks(header: str) -> bool:
    return bool(_REMARKS.search(header.replace("_", " ")))


def holds_remarks(table: Table, position: int) -> bool:
    """A column of numbers is never one of remarks, since it may be a misspelt affiliate's."""
    cells = [cell for cell in set(table.column(position)) if not is_missing(cell)]
    numbers = sum(map(_is_number, cells))
    if is_headed_as_remarks(table.header[position]):
        return not cells or numbers < len(cells)
    return bool(cells) and not numbers


def left_out(table: Table, header: str) -> Fault:
    return table.header_fault(header, "This column was taken for remarks, and left out.")


def _letters(header: str) -> str:
    return plain(header).replace(" ", "")


def _is_number(cell: str) -> bool:
    try:
        parse_number(cell)
    except BadValue:
        return False
    return True
