"""Auditors read reports and can see who went where, so no figure is about a few people."""

from collections.abc import Callable, Mapping

Sums = Mapping[str, float]


def added(*groups: Sums) -> dict[str, float]:
    keys = {key for group in groups for key in group}
    return {key: sum(group.get(key, 0) for group in groups) for key in sorted(keys)}


def folded(
    groups: Mapping[str, Sums], safe: Callable[[Sums], bool], nouns: str
) -> list[tuple[str, Sums]]:
    """Unsafe groups share one last row. Each group has a `count`.

    That row takes in the smallest of the others until it is safe too, since leaving it out would
    let a reader work it out from a total. Nothing is left if even the whole is unsafe.
    """
    shown = {label: sums for label, sums in groups.items() if safe(sums)}
    rest = [sums for label, sums in groups.items() if label not in shown]
    while rest and not safe(added(*rest)):
        if not shown:
            return []
        rest.append(shown.pop(min(shown, key=lambda label: shown[label]["count"])))
    together = [(f"{len(rest)} {nouns} together", added(*rest))] if rest else []
    return [*shown.items(), *together]
