"""Columns that say whether, or how well, each person speaks a host language other than English."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from annie.files.layouts.arrivals.codes import PROFICIENCY, YES_OR_NO
from annie.files.layouts.cells import Cells
from annie.files.layouts.interface import Column
from annie.files.layouts.words import word_parser
from annie.records.host_languages import field_keys
from annie.vocabulary.languages import spellings_of

YES = "yes"
# Each of a language's names is put into each of these.
_HEADERS = """
{}, Speaks {}, {} Speaking, {} speaker, {} level, {} proficiency, {} ability, {} skills, parle {},
niveau de {}, niveau d'{}, niveau {}, habla {}, nivel de {}, spricht {}, {}kenntnisse, parla {},
livello di {}
"""


def host_language_columns(hosts: Iterable[str]) -> list[Column]:
    patterns = [each.strip() for each in _HEADERS.split(",")]
    return [
        Column(
            key,
            f"Speaks {name}",
            tuple(each.format(spelling) for each in patterns for spelling in spellings_of(name)),
            help="Y or N, or a level: None, Some or Good.",
            example="Some",
        )
        for name, key in field_keys(hosts).items()
    ]


def level_parser(cells: Cells) -> Callable[[str], str]:
    """Read a proficiency, or `YES` for a yes that gives no level."""

    def look_up(text: str) -> str | None:
        level = PROFICIENCY.look_up(text)
        if level is None and (answer := YES_OR_NO.look_up(text)) is not None:
            return "None" if answer == "no" else answer
        return level

    return word_parser(cells, replace(PROFICIENCY, look_up=look_up))
