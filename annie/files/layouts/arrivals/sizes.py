"""Families that a file counts, with a size or with adults and children, beyond their rows."""

from collections import Counter
from dataclasses import replace
from itertools import count

from annie.files.layouts.arrivals.parsing import ParsedColumns
from annie.files.tables.faults import quoted
from annie.records.cases import ADULT, CHILD, FAMILY_COUNTS, CaseRecord, MemberRecord
from annie.records.rules import PARENTS, age_group

LARGEST_FAMILY = 100


class Sizes:
    def __init__(self, parsed: ParsedColumns) -> None:
        self._parsed, self._cells = parsed, parsed.cells
        self._keys = [key for key in FAMILY_COUNTS if key in parsed.cells]
        parsed.columns.update({key: parsed.cells.counts(key) for key in self._keys})

    def are_given(self, rows: list[int]) -> bool:
        return any(self._parsed.found(key, rows) for key in self._keys)

    def complete(self, case: CaseRecord, rows: list[int]) -> CaseRecord:
        """Add a member for each person who is counted, and has no row."""
        if not self._keys:
            return case
        given = {key: self._parsed.agreed(key, rows, "case") for key in self._keys}
        counts = {key: value for key, value in given.items() if value is not None}
        if any(map(self._cells.has_error, rows)):
            return case
        if not counts:
            if len(rows) == 1 and "seq" not in self._cells:
                message = f"Case {quoted(case.number)} has no size, and was read as one person."
                self._cells.warn(rows[0], self._keys[0], message, "Fill it in if there are more.")
            return case
        groups = [age_group(case, member) for member in case.members]
        size = self._size(case, rows, counts, groups)
        if size is None:
            return case
        adults, children = counts.get("adults"), counts.get("children")
        if "size" in counts and adults is None and children is not None:
            adults = size - children
        elif "size" in counts and children is None and adults is not None:
            children = size - adults
        left = Counter({ADULT: adults or 0, CHILD: children or 0})
        left.subtract(filter(None, groups))
        for key, group, counted in (("adults", ADULT, adults), ("children", CHILD, children)):
            if counted is not None and left[group] < 0:
                message = (
                    f"By their ages, case {quoted(case.number)} has more {key} than the {counted} "
                    "counted. The ages were followed."
                )
                self._cells.warn(rows[0], key if key in counts else "size", message, "Check both.")
        return replace(case, members=_members(case, groups, +left, size))

    def _size(
        self, case: CaseRecord, rows: list[int], counts: dict[str, int], groups: list[str]
    ) -> int | None:
        key = next(iter(counts))
        index, name = next(iter(self._parsed.found(key, rows).values())), quoted(case.number)
        both = "adults" in counts and "children" in counts
        counted = counts.get("adults", 0) + counts.get("children", 0)
        if "size" in counts or both:
            size = counts.get("size", counted)
        else:
            others = groups.count(CHILD) if key == "adults" else len(groups) - groups.count(CHILD)
            size = max(counted + others, len(groups))
            message = f"Case {name} has no size, and only its {key} are counted."
            remedy = f"Give its size if it is not {size}."
            self._cells.warn(index, key, message, remedy)
        if counted > size or (both and counted != size):
            message = f"Case {name} has a size of {size}, but its adults and children "
            message += f"add up to {counted}."
        elif not 1 <= size <= LARGEST_FAMILY:
            message = f"A case has from 1 to {LARGEST_FAMILY} people, and case {name} has {size}."
        elif size < len(groups):
            message = f"Case {name} has a size of {size}, but rows for {len(groups)} people."
        else:
            if len(groups) < size and ("seq" in self._cells or len(groups) > 1):
                message = (
                    f"Case {name} has {size} people, and the file describes {len(groups)}. "
                    "The others are counted, with no details."
                )
                self._cells.warn(index, key, message, "Add their rows if you have them.")
            return size
        self._cells.error(index, key, message, "Correct the number that is wrong.")
        return None


def _members(
    case: CaseRecord, groups: list[str], left: Counter[str], size: int
) -> tuple[MemberRecord, ...]:
    """Share out the adults and children who are `left`, as far as that takes no guess."""
    members, unsure = [], 0
    everyone = size - sum(map(bool, groups))
    for member, known in zip(case.members, groups, strict=True):
        # A family's only row describes its head.
        heads = member.relationship in PARENTS or (len(groups) == 1 and not member.relationship)
        group = ""
        if not known:
            group = next((each for each in left if left[each] >= everyone), "")
            group = group or (ADULT if heads and left[ADULT] else "")
            unsure += not group
        if group:
            left[group] -= 1
            everyone -= 1
        members.append(replace(member, age_group=group) if group else member)
    added = [ADULT] * (left[ADULT] - unsure) + [CHILD] * (left[CHILD] - unsure) + [""] * size
    taken = {member.seq for member in members}
    unused = (seq for seq in count(min(taken) + 1) if seq not in taken)
    members += (MemberRecord(next(unused), age_group=each) for each in added[: size - len(members)])
    return tuple(sorted(members, key=lambda member: member.seq))
