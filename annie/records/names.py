"""A member's name and contact details, which only an agency that keeps names has.

They are apart from `MEMBER_FIELDS` so that no page, file or scorer gets them without asking.
In a `MemberRecord`, None says nothing about one of them, and "" clears what is stored.
"""

import re
from itertools import pairwise
from typing import Any

from annie.records.field_types import Text
from annie.vocabulary.spelling import plain


def _field(name: str, label: str, longest: int, help: str, example: str, headers: str) -> Text:
    return Text(
        name=name,
        label=label,
        noun=label.lower(),
        headers=(label.title(), *headers.split(", ")),
        file_help=help,
        example=example,
        api_help="Only where the agency keeps names. If it is not sent, it stays as it is.",
        max_length=longest,
    )


# A column with one of these headers describes the head of the family, on whichever row it stands.
_HEAD_GIVEN = "PA First Name, PA Given Name"
_HEAD_FAMILY = "PA Last Name, PA Surname, PA Family Name, Household Name"
_HEAD_FULL = (
    "PA Name, Principal Applicant Name, Name of Principal Applicant, Head of Household Name, "
    "Name of Head of Household, HoH Name, Case Name"
)

NAME_FIELDS = (
    _field(
        "given_name",
        "Given name",
        100,
        "On a row for a whole family, names are the principal applicant's.",
        "Example",
        "Given Names, First Name, First Names, Forename, Forenames, Prénom, Prénoms, "
        f"{_HEAD_GIVEN}, Vorname, Nombres, Nombre de pila, Primer nombre, الاسم الأول",
    ),
    _field(
        "family_name",
        "Family name",
        100,
        "The surname.",
        "Person",
        f"Last Name, Surname, Family Names, Family Surname, {_HEAD_FAMILY}, "
        "Nom de famille, Nom, Nachname, Familienname, Apellido, Apellidos, اسم العائلة",
    ),
    _field(
        "full_name",
        "Full name",
        200,
        "For a name that is not split into given and family names.",
        "",
        "Name, Names, Member Name, Client Name, Person Name, Individual Name, Applicant Name, "
        f"Beneficiary Name, Refugee Name, {_HEAD_FULL}, "
        "Nom complet, Nom et prénom, Nombre, Nombre completo, الاسم, الاسم الكامل",
    ),
    _field(
        "phone",
        "Phone",
        60,
        "Kept as it is written.",
        "",
        "Phone Number, Phone No, Telephone, Telephone Number, Tel, Mobile, Mobile Number, "
        "Mobile Phone, Cell, Cell Phone, Contact Number, Contact Phone, WhatsApp, Teléfono, "
        "Telefon, الهاتف, رقم الهاتف",
    ),
    _field(
        "email",
        "Email",
        254,
        "Annie never writes to it.",
        "",
        "Email Address, Contact Email, Courriel, Correo, Correo electrónico, البريد الإلكتروني",
    ),
)
NAME_KEYS = tuple(field.name for field in NAME_FIELDS)
_HEADERS = {plain(header) for field in NAME_FIELDS for header in field.headers}
_HEAD_HEADERS = set(map(plain, f"{_HEAD_GIVEN}, {_HEAD_FAMILY}, {_HEAD_FULL}".split(", ")))
SHORTEST_PHONE = 7  # Fewer digits are more likely part of a case number.

# Unicode does not take these letters apart as it does "é", but people type them in either way.
_PLAIN_LETTERS = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ħ": "h", "æ": "ae", "œ": "oe", "þ": "th"}
    | {"ی": "ي", "ى": "ي", "ک": "ك", "ة": "ه", "ـ": "", "ʻ": "", "ʼ": "", "ʿ": "", "ʾ": ""}
)
WORD = re.compile(r"[^\s,;:.!?()\[\]\"“”«»/،؛؟_\-–—]+")


def is_name_header(header: str) -> bool:
    return plain(header) in _HEADERS


def is_about_the_head(header: str) -> bool:
    return plain(header) in _HEAD_HEADERS


def display_name(person: Any) -> str:
    """Return the name of a member or of its record, or "" if it has none."""
    parts = [part for part in (person.given_name, person.family_name) if part]
    return " ".join(parts) if len(parts) == 2 else person.full_name or "".join(parts)


def folded(word: str) -> str:
    """Return a word without its letter case, accents and punctuation."""
    return plain(word).translate(_PLAIN_LETTERS)


def folded_words(text: str) -> list[str]:
    return [word for word in map(folded, WORD.findall(text)) if word]


def digits_of(text: str) -> str:
    return "".join(str(int(each)) for each in text if each.isdecimal())


def search_words(person: Any) -> str:
    """Return what a search compares with. Each word has a space before it, to mark its start.

    It is folded here because SQLite and PostgreSQL differ on letter case and accents.
    """
    words = []
    for name in filter(None, (person.given_name, person.family_name, person.full_name)):
        own = folded_words(name)
        # "Al-Hassan" is also written "Alhassan".
        words += [*own, *map("".join, pairwise(own))]
    if person.phone:
        words.append(digits_of(person.phone))
    return "".join(f" {word}" for word in words)
