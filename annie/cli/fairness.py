"""How `annie match` and `annie backtest` print groups and wishes."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any


def group_lines(groups: Sequence[Mapping[str, Any]]) -> Iterator[str]:
    """A table of each group against its lottery, or nothing if there are no groups."""
    if not groups:
        return
    names = [f"{row['column']}: {row['group']}" for row in groups]
    line = f"{{:<{max(map(len, names))}}} {{:>6}} {{:>9}} {{:>9}} {{:>8}} {{:>6}}  {{}}".format
    yield "\n" + line("Group", "Cases", "Unplaced", "Employed", "Lottery", "Ratio", "").rstrip()
    for name, row in zip(names, groups, strict=True):
        employed, lottery = row["expected_employed"], row["lottery"]
        ratio = f"{employed / lottery:.3f}" if lottery else "-"
        figures = row["cases"], row["unplaced"], f"{employed:.2f}", f"{lottery:.2f}", ratio
        yield line(name, *figures, "" if row["met"] else "below its floor").rstrip()


def wish_words(wishing: int, result: Mapping[str, Any]) -> str:
    return (
        f"{result['first_choices']} of {wishing} with a wish get a first choice; "
        f"{result['wish_points']:.2f} wish points"
    )
