"""How a list of case numbers is worded on screen."""

from collections.abc import Sequence


def listed(numbers: Sequence[str], most: int = 12) -> str:
    rest = f" and {len(numbers) - most:,} more" if len(numbers) > most else ""
    return ", ".join(numbers[:most]) + rest
