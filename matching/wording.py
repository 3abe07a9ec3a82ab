"""Small pieces of English shared by every message."""

from collections.abc import Iterable

PEOPLE = "people"


def counted(number: int, one: str, many: str | None = None) -> str:
    return f"{number:,} {one if number == 1 else many or one + 's'}"


def places(number: int, service: str, adjective: str = "") -> str:
    """'1 place', '2 more places', '3 places for children'."""
    text = counted(number, f"{adjective} place".strip())
    return text if service == PEOPLE else f"{text} for {service}"


def listed(names: Iterable[str], most: int = 6) -> str:
    shown = list(names)
    if len(shown) > most:
        shown = [*shown[: most - 1], f"{len(shown) - most + 1} more"]
    return f"{', '.join(shown[:-1])} and {shown[-1]}" if len(shown) > 1 else "".join(shown)


def case_names(names: Iterable[str]) -> str:
    shown = list(names)
    return f"{'case' if len(shown) == 1 else 'cases'} {listed(shown)}"


def sentence(text: str) -> str:
    return f"{text[:1].upper()}{text[1:]}."
