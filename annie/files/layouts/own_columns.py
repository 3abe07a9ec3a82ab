"""The agency's own fields as columns of a file: their headers, and reading and writing cells."""

from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any

from annie.files.layouts.arrivals.codes import yes_no_parser
from annie.files.layouts.cell_values import at_most, join_list, split_list
from annie.files.layouts.cells import Cells
from annie.files.layouts.interface import Column, Settings
from annie.files.layouts.words import Vocabulary, word_parser
from annie.files.tables import Cell, is_missing
from annie.files.tables.faults import BadValue
from annie.files.tables.numbers import parse_number
from annie.records.field_types import LARGEST_NUMBER
from annie.records.own_fields import (
    HEADER_SUFFIX,
    LONGEST_LABEL,
    LONGEST_TEXT,
    WITH_CHOICES,
    FieldType,
    Holder,
    OwnField,
    folded,
    with_choices,
)
from annie.vocabulary import words
from annie.vocabulary.spelling import plain

ADD_CHOICE = "add"  # An agency can answer this for a word that is none of a field's choices.
_CHOICE = "choice:"  # It keeps a choice's key apart from the other answers.
_ONLY_EXPORTED = ("Status", "Travel Date")
_NOT_KNOWN = frozenset(map(plain, words.NOT_KNOWN.split(",")))


def own_columns(
    settings: Settings | None, holders: Collection[Holder], others: Iterable[Column]
) -> tuple[Column, ...]:
    """A field's header is its name, with a suffix if that would mean one of the `others`."""
    if not (fields := _in_use(settings, holders)):
        return ()
    names = [name for each in others for name in (each.title, *each.aliases)]
    taken = set(map(plain, (*names, *_ONLY_EXPORTED)))
    columns = []
    for field in fields:
        title, *aliases = (
            header
            for name in field.declared.headers
            for header in (name, name + HEADER_SUFFIX)
            if plain(header) not in taken
        )
        columns.append(Column(field.name, title, tuple(aliases), help=field.declared.file_help))
    return tuple(columns)


def read_own_columns(cells: Cells, *holders: Holder) -> list[tuple[OwnField, list[Any]]]:
    """Parse those that the file has. Several choices are read as a tuple."""
    return [
        (field, cells.values(field.name, _parser(cells, field), missing=_emptiness(field)))
        for field in _in_use(cells.settings, holders)
        if field.name in cells
    ]


def own_cells(fields: Iterable[OwnField], values: Mapping[str, Any]) -> dict[str, Cell]:
    """Return the cells that read back as these values, by column key."""
    return {each.name: _cell(each, values[each.key]) for each in fields if each.key in values}


def choices_vocabulary(field: OwnField) -> Vocabulary:
    offered = {_CHOICE + each.key: each.label for each in field.choices if not each.retired}
    return Vocabulary(
        key=field.name,
        title=field.label,
        described_as=f"a choice of “{field.label}”",
        meanings=lambda: offered,
        look_up=lambda text: (key := field.choice_key(text)) and _CHOICE + key,
        more_answers={ADD_CHOICE: "Add it as a new choice"},
    )


def says_not_known(text: str) -> bool:
    return is_missing(text) or plain(text) in _NOT_KNOWN


def _in_use(settings: Settings | None, holders: Collection[Holder]) -> list[OwnField]:
    fields = settings.own_fields if settings else ()
    return [field for field in fields if field.holder in holders and not field.retired]


def _cell(field: OwnField, value: Any) -> Cell:
    if field.type == FieldType.CHOICES:
        return join_list(label for key, label in field.choice_labels.items() if key in value)
    cell: Cell = field.display(value) if field.type == FieldType.CHOICE else value
    return cell


def _emptiness(field: OwnField) -> Callable[[str], bool]:
    if field.type in WITH_CHOICES:
        return lambda text: (is_missing(text) or not folded(text)) and not field.choice_key(text)
    return says_not_known if field.type == FieldType.NUMBER else is_missing


def _parser(cells: Cells, field: OwnField) -> Callable[[str], Any]:
    match field.type:
        case FieldType.YES_NO:
            return yes_no_parser(cells)
        case FieldType.NUMBER:
            mark = cells.decimal_mark([field.name])
            return lambda text: _number(text, mark)
        case FieldType.TEXT:
            return lambda text: at_most(LONGEST_TEXT, text)
    choice = _choice_parser(cells, field)
    return choice if field.type == FieldType.CHOICE else _several_parser(field, choice)


def _number(text: str, mark: str) -> float:
    if abs(number := parse_number(text, mark)) > LARGEST_NUMBER:
        raise BadValue("This number has more than 12 digits.", "Check it for a typing mistake.")
    return number


def _choice_parser(cells: Cells, field: OwnField) -> Callable[[str], str | None]:
    meaning_of = word_parser(cells, choices_vocabulary(field))

    def parse(text: str) -> str | None:
        nonlocal field
        if (meaning := meaning_of(text)) != ADD_CHOICE:
            return meaning.removeprefix(_CHOICE) or None
        field = with_choices(field, [at_most(LONGEST_LABEL, text)])
        return field.choice_key(text)

    return parse


def _several_parser(field: OwnField, choice: Callable[[str], str | None]) -> Callable[[str], Any]:
    def items(text: str, commas: bool = False) -> list[str]:
        """A choice may have a comma in it, so only what is no choice is split at commas."""
        if field.choice_key(text):
            return [text]
        found = split_list(text, commas=commas)
        return found if commas else [part for item in found for part in items(item, True)]

    def parse(text: str) -> tuple[str, ...] | None:
        keys, faults = set(), []
        # Every item is read before any is refused, so that all unknown ones are asked at once.
        for item in filter(folded, items(text)):
            try:
                keys.add(choice(item))
            except BadValue as fault:
                faults.append(fault)
        if faults:
            raise faults[0]
        return tuple(sorted(filter(None, keys))) or None

    return parse
