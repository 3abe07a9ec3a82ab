"""Formats numbers in the same way for pages, messages and exports."""


def percent(share: float | None, places: int = 0) -> str:
    return "–" if share is None else f"{share:.{places}%}"


def score(value: float | None) -> str:
    return "–" if value is None else f"{value:,.2f}"


def signed(value: float | None, places: int = 2) -> str:
    if value is None:
        return "–"
    rounded = round(value, places)
    return f"{'+' if rounded > 0 else '−' if rounded < 0 else '±'}{abs(rounded):,.{places}f}"


def counted(count: int, nouns: str) -> str:
    """Put a count before its noun. `nouns` is "case", or "person,people" if irregular."""
    singular, _, plural = nouns.partition(",")
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"
