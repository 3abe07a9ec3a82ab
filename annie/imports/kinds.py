"""The kinds of import. An app adds its own with `import_kind`, in its `import_kinds` module."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from annie.cases.services.intake import Verdict
from annie.files.layouts import Layout, Reading
from annie.files.tables import Fault
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission


@dataclass(frozen=True, slots=True)
class Item:
    """One record of a file, and what importing it would do, in words."""

    verdict: Verdict
    row: int
    label: str
    details: Sequence[str] = ()


@dataclass(frozen=True, kw_only=True)
class Assessment:
    """A file's records against the stored data. Making one writes nothing."""

    items: Sequence[Item]
    save: Callable[[], object]  # It calls the services that own the data.
    errors: Sequence[Fault] = ()
    notes: Sequence[Fault] = ()  # These tell what is kept, left out or easily missed.
    # Under the agency's lock an assessment is made again, unless it can tell that it still holds.
    is_current: Callable[[], bool] = lambda: False
    prepare: Callable[[], object] = lambda: None  # It does the work of `save` that needs no lock.


Assess = Callable[[Actor, Reading[Any]], Assessment]


@dataclass(frozen=True)
class Kind:
    layout: Layout[Any]
    assess: Assess
    nouns: str  # This names its items, in the form that the `counted` filter takes.
    order: int
    then: tuple[str, str]  # These are the label and route of the next step.
    caution: str
    permission: Permission

    @property
    def key(self) -> str:
        return self.layout.key

    @property
    def title(self) -> str:
        return self.layout.title


KINDS: dict[str, Kind] = {}


def import_kind(
    layout: Layout[Any],
    *,
    nouns: str,
    order: int,
    then: tuple[str, str],
    caution: str = "",
    permission: Permission = Permission.IMPORT_FILES,
) -> Callable[[Assess], Assess]:
    """Register `assess(actor, reading)`. Kinds are listed by `order`, lowest first."""

    def register(assess: Assess) -> Assess:
        KINDS[layout.key] = Kind(layout, assess, nouns, order, then, caution, permission)
        return assess

    return register
