"""Telling which stored member a file's person is, when the file gives them no number."""

from collections.abc import Collection
from dataclasses import replace
from itertools import count

from annie.records import rules
from annie.records.cases import FAMILY_COUNTS, PRINCIPAL, CaseRecord, MemberRecord

# Each field counts this much for two people being one when it agrees, and against when it differs.
_WEIGHTS = {
    "birth_date": 6,
    "sex": 3,
    "relationship": 2,
}
_NOBODY = MemberRecord(0)
_NAMES = ("given_name", "full_name")


def is_only_counted(member: MemberRecord, columns: Collection[str]) -> bool:
    """Tell whether the member comes from a family's size, and has no row."""
    return any(key in columns for key in FAMILY_COUNTS) and _is_bare(member)


def renumbered(
    stored: CaseRecord, given: CaseRecord, columns: Collection[str], erased: Collection[int]
) -> CaseRecord:
    """Give people their stored numbers, so that outcomes and details stay with the right person."""
    loose = [m for m in given.members if "seq" not in columns or is_only_counted(m, columns)]
    if not loose or not stored.members:
        return given
    members = [member for member in given.members if member not in loose]
    if not members and (head := _head(given, columns)) and (own := rules.principal(stored)):
        loose.remove(head)
        members.append(replace(head, seq=own.seq))
    taken = {member.seq for member in members}
    free = {each.seq: each for each in stored.members if each.seq not in {*taken, *erased}}
    pairs = [
        (is_only_counted(new, columns), -likeness, new.seq != old.seq, new.seq, old.seq)
        for new in loose
        for old in free.values()
        if (likeness := _likeness(stored, old, new)) >= 0
        # An erased member's row must not fill in someone who was only counted.
        and not (erased and _is_bare(old) and not _is_bare(new))
    ]
    numbers: dict[int, int] = {}
    for *_, new_seq, old_seq in sorted(pairs):
        if new_seq not in numbers and old_seq in free:
            numbers[new_seq] = free.pop(old_seq).seq
    # Whoever is left may be an erased member, who must not come back under a new number.
    spare = sorted(set(erased) - taken)
    fresh = count(max([*taken, *erased, *(each.seq for each in stored.members)]) + 1)
    for member in loose:
        if member.seq not in numbers:
            numbers[member.seq] = spare.pop(0) if spare else next(fresh)
        members.append(replace(member, seq=numbers[member.seq]))
    return replace(given, members=tuple(sorted(members, key=lambda member: member.seq)))


def _is_bare(member: MemberRecord) -> bool:
    return member == MemberRecord(member.seq, age_group=member.age_group)


def _head(given: CaseRecord, columns: Collection[str]) -> MemberRecord | None:
    """Return the member that a family's one row describes, unless it says who they are."""
    first, *others = given.members
    if any(getattr(first, name) for name in ("relationship", "birth_date", "birth_year", "age")):
        return None
    return first if all(is_only_counted(each, columns) for each in others) else None


def _likeness(case: CaseRecord, old: MemberRecord, new: MemberRecord) -> float:
    """Return a figure that is negative for two people, and zero when nothing tells."""
    likeness = 0.0
    for name, weight in _WEIGHTS.items():
        if (was := getattr(old, name)) and (now := getattr(new, name)):
            likeness += weight if was == now else -weight
    # A name that differs does not count against, because spellings are often corrected.
    if any((was := getattr(old, key)) and was == getattr(new, key) for key in _NAMES):
        likeness += 4
    if old.relationship == new.relationship and old.relationship in rules.PARENTS:
        # A case has one principal applicant, whose birth date may well have been corrected.
        likeness += 3 if old.relationship == PRINCIPAL else 2
    ages = rules.member_age(case, old), rules.member_age(case, new)
    groups = rules.age_group(case, old), rules.age_group(case, new)
    if ages[0] is not None and ages[1] is not None:
        # A newer file may state an age that is a year or two higher.
        apart = abs(ages[0] - ages[1])
        likeness += 3 - apart / 2 if apart <= 2 else -6 * (not (old.birth_date and new.birth_date))
    elif all(groups):
        likeness += 1 if groups[0] == groups[1] else -6
    if likeness >= 0:  # These only tell apart people who are otherwise alike, such as twins.
        for name in ("employed", "nationality", "english", "education", "languages", "conditions"):
            value = getattr(new, name)
            likeness += 0.1 * (value == getattr(old, name) and value != getattr(_NOBODY, name))
        if new.own_values:
            alike = sum(old.own_values.get(key) == value for key, value in new.own_values.items())
            likeness += 0.1 * alike / len(new.own_values)
    return likeness
