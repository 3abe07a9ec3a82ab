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
    items = list(names)
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1} more"]
    return f"{', '.join(items[:-1])} and {items[-1]}" if len(items) > 1 else "".join(items)


def case_names(names: Iterable[str]) -> str:
    items = list(names)
    return f"{'case' if len(items) == 1 else 'cases'} {listed(items)}"


def sentence(text: str) -> str:
    return f"{text[:1].upper()}{text[1:]}."


def choice(rank: int) -> str:
    """'first choice', 'second choice', and from the eleventh on 'choice number 11'."""
    words = "first second third fourth fifth sixth seventh eighth ninth tenth"
    return f"{words.split()[rank - 1]} choice" if rank <= 10 else f"choice number {rank}"
