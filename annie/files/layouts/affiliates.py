"""An agency's affiliates: their contacts, the needs that each supports, and their capacity."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from annie.files.layouts.affiliate_names import affiliate_key, names_by_key
from annie.files.layouts.arrivals import codes
from annie.files.layouts.capacity_columns import (
    PEOPLE,
    CapacityRecord,
    counts_people,
    read_capacities,
    service_columns,
    yearly_columns,
)
from annie.files.layouts.cell_values import at_most, single_spaced, split_list
from annie.files.layouts.cells import Cells
from annie.files.layouts.country_columns import country_parser
from annie.files.layouts.interface import Column, Settings, Sourced
from annie.files.layouts.layout import Layout
from annie.files.layouts.own_columns import own_columns, read_own_columns
from annie.files.layouts.word_lists import condition_items, language_items
from annie.files.layouts.words import word_parser
from annie.files.tables import Table, is_missing
from annie.files.tables.faults import quoted
from annie.records.host_languages import in_words
from annie.records.own_fields import Holder
from annie.vocabulary.conditions import condition_name
from annie.vocabulary.countries import country_candidates

LONGEST_NAME = 150
_ANY = frozenset({"any", "all", "*", "yes", "y"})
_NONE = frozenset({"none", "no", "n"})
_LIST_HELP = 'separated by semicolons; or "any", or "none". Empty is any.'
SUPPORTS = ("languages", "nationalities", "medical_needs", "single_parents", "large_families")
CONTACT_COLUMNS = (
    Column("city", "City", ("Town",), example="Exampleton"),
    Column("region", "State", ("Region", "Province"), example="OH"),
    Column("contact_name", "Contact", ("Contact Name",), help="Whom to ask about a placement."),
    Column("contact_email", "Email", ("Contact Email",), example="office@affiliate.example"),
    Column("contact_phone", "Phone", ("Contact Phone",)),
)


@dataclass(frozen=True, slots=True)
class AffiliateRecord:
    """In the three lists, None is "any" and () is "none"."""

    name: str
    spellings: tuple[str, ...] = ()
    languages: tuple[str, ...] | None = None
    nationalities: tuple[str, ...] | None = None  # ISO 3166 alpha-3
    medical_needs: tuple[str, ...] | None = None
    single_parents: bool = True
    large_families: bool = True
    contact: Mapping[str, str] = field(default_factory=dict)  # Empty cells are left out.
    capacities: tuple[CapacityRecord, ...] = ()
    own_values: Mapping[str, Any] = field(default_factory=dict)  # Empty cells are left out.


class Affiliates(Layout[AffiliateRecord]):
    key = "affiliates"
    title = "Affiliates"
    help = "One row for each affiliate, with its contact, what it supports and its capacity."
    holders = (Holder.AFFILIATE,)
    examples = (
        {},
        {
            "name": "Example Affiliate B",
            "spellings": "",
            "nationalities": "any",
            "medical_needs": "Asthma; Diabetes",
            "large_families": "Y",
        },
    )
    fixed_columns = (
        Column(
            "name",
            "Affiliate",
            ("Name", "Affiliate Name", "Office"),
            required=True,
            help="The name that Annie shows.",
            example="Example Affiliate A",
        ),
        Column(
            "spellings",
            "Other Spellings",
            ("Spellings", "Other Names", "Aliases", "Old Name"),
            help="Other names it has in your files, separated by semicolons.",
            example="Example A; Old Example Office",
        ),
        Column(
            "languages",
            "Languages",
            ("Language", "Languages Spoken"),
            example="Arabic; Swahili",
        ),
        Column(
            "nationalities",
            "Nationalities",
            ("Nationality", "Countries"),
            help=f"Countries by name or code, {_LIST_HELP}",
            example="DR Congo; Syria",
        ),
        Column(
            "medical_needs",
            "Medical Needs",
            ("Medical", "Medical Conditions"),
            help=f"Conditions as your cases name them, {_LIST_HELP}",
            example="any",
        ),
        Column(
            "single_parents",
            "Single Parents",
            ("Single Parent",),
            help="Y or N. Empty is Y.",
            example="Y",
        ),
        Column(
            "large_families",
            "Large Families",
            ("Large Family",),
            help="Y or N. Empty is Y.",
            example="N",
        ),
        *CONTACT_COLUMNS,
    )

    def columns(
        self, settings: Settings | None = None, table: Table | None = None
    ) -> tuple[Column, ...]:
        settings = settings or Settings()
        own = own_columns(settings, self.holders, self._usual_columns(settings, None))
        return (*self._usual_columns(settings, table), *own)

    def _usual_columns(self, settings: Settings, table: Table | None) -> tuple[Column, ...]:
        headers = tuple(filter(counts_people, table.header if table else ()))
        help = "In people. A header may name its year, as FY27 Capacity does."
        year = str(settings.fiscal_year or settings.today.year)
        others = f"Languages other than {in_words(settings.host_languages)}, {_LIST_HELP}"
        return (
            *(replace(c, help=others) if c.key == "languages" else c for c in self.fixed_columns),
            Column("fiscal_year", "Fiscal Year", ("FY",), help="Of the capacity.", example=year),
            Column(PEOPLE, "Capacity", headers, help=help, example="120"),
            *service_columns(settings, table),
            *yearly_columns(settings, table, bare=False),
        )

    def _entries(self, cells: Cells) -> Iterator[Sourced[AffiliateRecord]]:
        owners = _Owners(cells)
        names = cells.values("name", owners.current_name, needed=True)
        spellings = cells.values("spellings", lambda text: split_list(text, commas=False))
        country = country_parser(cells, "nationalities", _split_countries)
        language = word_parser(cells, codes.LANGUAGES)
        languages = _supported(cells, "languages", language_items, language)
        nationalities = _supported(cells, "nationalities", _split_countries, country)
        medical_needs = _supported(cells, "medical_needs", condition_items, condition_name)
        single_parents = cells.values("single_parents", codes.yes_no_parser(cells))
        large_families = cells.values("large_families", codes.yes_no_parser(cells))
        for key in SUPPORTS:
            _warn_of_gaps(cells, key)
        contact = {each.key: cells.values(each.key, single_spaced) for each in CONTACT_COLUMNS}
        capacities = read_capacities(cells, names, needed=False)
        own = read_own_columns(cells, Holder.AFFILIATE)

        records = [
            (
                index,
                AffiliateRecord(
                    name,
                    owners.claim(index, name, spellings[index] or []),
                    languages[index],
                    nationalities[index],
                    medical_needs[index],
                    single_parents[index] is not False,
                    large_families[index] is not False,
                    {key: text for key, column in contact.items() if (text := column[index])},
                    tuple(capacities[index]),
                    {f.key: column[index] for f, column in own if column[index] is not None},
                ),
            )
            for index, name in enumerate(names)
            if name
        ]
        return cells.once_each(records, lambda record: record.name, "name", "affiliate")


class _Owners:
    """Tracks which affiliate each spelling names, so that no spelling names two."""

    def __init__(self, cells: Cells) -> None:
        self._cells = cells
        self._names = names_by_key(cells.settings.affiliates or {})

    def current_name(self, text: str) -> str:
        name = self._names.setdefault(affiliate_key(text), at_most(LONGEST_NAME, text))
        if name != single_spaced(text):
            index = self._cells.distinct("name")[text]
            self._cells.warn(index, "name", f"This spelling was read as {quoted(name)}.")
        return name

    def claim(self, index: int, name: str, spellings: list[str]) -> tuple[str, ...]:
        for spelling in spellings:
            if (owner := self._names.setdefault(affiliate_key(spelling), name)) != name:
                message = f"{quoted(spelling)} already means {quoted(owner)}."
                self._cells.error(index, "spellings", message, "Give it to one affiliate only.")
        return tuple(each for each in spellings if affiliate_key(each) != affiliate_key(name))


def _supported(
    cells: Cells, key: str, split: Callable[[str], list[str]], name: Callable[[str], str]
) -> list[tuple[str, ...] | None]:
    def parse(text: str) -> tuple[str, ...] | None:
        items = split(text)
        if _ANY.intersection(item.casefold() for item in items):
            return None
        return (
            () if text.casefold() in _NONE else tuple(dict.fromkeys(filter(None, map(name, items))))
        )

    return cells.values(key, parse)


def _warn_of_gaps(cells: Cells, key: str) -> None:
    """In a column that is otherwise filled in, an empty cell may have been meant as "none"."""
    gaps = [index for text, index in cells.distinct(key).items() if is_missing(text)]
    if gaps and len(gaps) < len(cells.distinct(key)):
        message = "Empty cells in this column were read as no restriction."
        cells.warn(gaps[0], key, message, 'Where there is no such support, write "no".')


def _split_countries(text: str) -> list[str]:
    """Split at commas too, except within a name such as "Congo, Dem. Rep."."""
    if text.casefold() in _NONE:
        return []
    return [
        country
        for item in split_list(text, commas=False)
        for country in ([item] if country_candidates(item) else split_list(item, commas=True))
    ]


AFFILIATES = Affiliates()
