"""The agency export, parsed column by column, before its rows are gathered into people."""

from collections.abc import Callable
from typing import Any

from annie.files.layouts import cell_values
from annie.files.layouts.affiliate_names import AffiliateNames
from annie.files.layouts.arrivals import codes
from annie.files.layouts.arrivals.ages import read_ages
from annie.files.layouts.arrivals.host_languages import level_parser
from annie.files.layouts.arrivals.outcome_columns import read_answers
from annie.files.layouts.cells import Cells
from annie.files.layouts.country_columns import country_parser
from annie.files.layouts.date_columns import read_dates
from annie.files.layouts.words import word_parser
from annie.files.tables.faults import quoted
from annie.records.field_types import Country, MemberField, OneOf, PastDate, Text, WholeNumber
from annie.records.host_languages import field_keys
from annie.records.member_fields import MEMBER_FIELDS, RELATIONSHIP


def _parser(cells: Cells, field: MemberField) -> Callable[[str], Any]:
    match field:
        case Text() if field is RELATIONSHIP:
            return word_parser(cells, codes.RELATIONSHIPS)
        case Text():
            return lambda text: cell_values.at_most(field.max_length, text)
        case OneOf():
            return codes.choice_parser(cells, field)
    return codes.english_parser(cells) if field.name == "english" else codes.yes_no_parser(cells)


# The whole column decides how to read a country or a date, and ages draw on several columns.
_PARSED_APART = Country | PastDate | WholeNumber
_COUNTRIES = [field.name for field in MEMBER_FIELDS if isinstance(field, Country)]
_PAST_DATES = [field.name for field in MEMBER_FIELDS if isinstance(field, PastDate)]


def _parsers(cells: Cells) -> dict[str, Callable[[str], Any]]:
    plain_fields = (each for each in MEMBER_FIELDS if not isinstance(each, _PARSED_APART))
    return {
        "pool": word_parser(cells, codes.POOLS),
        **{field.name: _parser(cells, field) for field in plain_fields},
        "condition": codes.conditions,
        "treatment_urgency": codes.treatment_urgency,
        "urgency": word_parser(cells, codes.URGENCIES),
        "language": codes.languages_parser(cells),
        **dict.fromkeys(field_keys(cells.settings.host_languages).values(), level_parser(cells)),
        "native": codes.yes_no_parser(cells),
        **dict.fromkeys(("read", "speak", "write"), word_parser(cells, codes.PROFICIENCY)),
    }


class ParsedColumns:
    def __init__(self, cells: Cells) -> None:
        self.cells = cells
        self.host_keys = field_keys(cells.settings.host_languages)
        affiliates = AffiliateNames(cells)
        dates = (*_PAST_DATES, "allocated_on", "arrived_on", "assurance_due")
        ages = read_ages(cells)
        self.columns: dict[str, list[Any]] = {
            "case": case_numbers(cells),
            "seq": cells.counts("seq"),
            **{key: cells.values(key, country_parser(cells, key)) for key in _COUNTRIES},
            **read_dates(cells, *dates, past=_PAST_DATES),
            "affiliate": affiliates.column("affiliate"),
            "excluded_affiliates": affiliates.lists("excluded_affiliates"),
            "cross_references": cells.values("cross_references", _other_cases),
            **read_answers(cells),
            **{key: cells.values(key, parse) for key, parse in _parsers(cells).items()},
        }
        groups = zip(self.columns["age_group"], ages["age_group"], strict=True)
        self.columns |= ages | {"age_group": [own or other for own, other in groups]}

    def found(self, key: str, rows: list[int]) -> dict[Any, int]:
        """The different values that these rows give, each with its first row."""
        column = self.columns[key]
        found: dict[Any, int] = {}
        for index in rows:
            if (value := column[index]) is not None and value != "" and value not in found:
                found[value] = index
        return found

    def agreed(self, key: str, rows: list[int], whose: str) -> Any:
        """The one value that these rows give, or None. An empty cell contradicts nothing."""
        # This runs for every field of every person, and their rows nearly always match.
        column = self.columns[key]
        if (value := column[rows[0]]) != "":
            for index in rows:
                if column[index] != value:
                    break
            else:
                return value
        found = self.found(key, rows)
        if len(found) > 1:
            first, *others = found.values()
            written = self.cells.table.rows[first].cells[self.cells.positions[key]]
            message = (
                f"The rows of one {whose} disagree: "
                f"row {self.cells.row_number(first)} has {quoted(written)}."
            )
            own = "Case Number" if whose == "case" else "Seq"
            for index in others:
                remedy = f"Make them agree, or give a different {whose} a different {own}."
                self.cells.error(index, key, message, remedy)
        return next(iter(found), None)


def case_numbers(cells: Cells) -> list[str | None]:
    """The column of case numbers. Those that differ only in letter case are one case."""
    spellings: dict[str, str] = {}

    def parse(text: str) -> str:
        number = cell_values.case_number(text)
        first = spellings.setdefault(number.casefold(), number)
        if first != number:
            cells.warn(cells.distinct("case")[text], "case", f"This was read as {quoted(first)}.")
        return first

    return cells.values("case", parse, needed=True, missing=cell_values.is_empty)


def _other_cases(text: str) -> tuple[str, ...]:
    return tuple(map(cell_values.case_number, cell_values.split_list(text, commas=True)))
