"""Merges small groups, since auditors see who went where and could infer a person's outcome."""

from collections.abc import Callable, Mapping

Sums = Mapping[str, float]


def sum_groups(*groups: Sums) -> dict[str, float]:
    keys = {key for group in groups for key in group}
    return {key: sum(group.get(key, 0) for group in groups) for key in sorted(keys)}


def merge_small_groups(
    groups: Mapping[str, Sums], safe: Callable[[Sums], bool], nouns: str
) -> list[tuple[str, Sums]]:
    """Unsafe groups share one last row. Each group has a `count`.

    That row takes in the smallest of the others until it is safe too, since leaving it out would
    let a reader work it out from a total. Nothing is left if even the whole is unsafe.
    """
    separate = {label: sums for label, sums in groups.items() if safe(sums)}
    rest = [sums for label, sums in groups.items() if label not in separate]
    while rest and not safe(sum_groups(*rest)):
        if not separate:
            return []
        rest.append(separate.pop(min(separate, key=lambda label: separate[label]["count"])))
    together = [(f"{len(rest)} {nouns} together", sum_groups(*rest))] if rest else []
    return [*separate.items(), *together]
