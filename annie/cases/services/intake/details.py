"""Laying a record over what is stored of a case's details and members."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from annie.cases.services.intake.numbering import is_only_counted
from annie.records.cases import CaseRecord, Condition, Language, MemberRecord
from annie.records.host_languages import field_keys, with_speaking
from annie.records.member_fields import AGE_FIELDS, MEMBER_FIELDS
from annie.records.names import NAME_KEYS
from annie.records.outcomes import answers_of
from annie.records.own_fields import PREFIX, changed_keys
from annie.tenancy.scope import current_agency

Detailed = TypeVar("Detailed", CaseRecord, MemberRecord)
Listed = TypeVar("Listed", Language, Condition)

# Each field has the value that an empty cell gives.
_CASE_FIELDS = {"urgency": "", "allocated_on": None, "assurance_due": None}
_MEMBER_FIELDS = {field.name: field.unknown for field in MEMBER_FIELDS}
_PLAIN_POOLS = ("Free", "Tied")


@dataclass(frozen=True, slots=True)
class Change:
    field: str
    before: Any
    after: Any
    seq: int | None = None  # It is None for a change to the case's own field.


def merged(stored: CaseRecord, given: CaseRecord, columns: Collection[str]) -> CaseRecord:
    """Lay a file's record over the stored one. A missing column or empty cell wipes nothing."""
    record = _filled(stored, given, _CASE_FIELDS, columns)
    says_no_more = given.free == stored.free and given.pool in _PLAIN_POOLS
    if ("pool" not in columns and "tied_to" not in columns) or says_no_more:
        record = replace(record, pool=stored.pool, free=stored.free)
    # A birth date's column can give a year, and a count of adults can give an age group.
    columns = {*columns, *(field.name for field in AGE_FIELDS)}
    known = {member.seq: member for member in stored.members}
    members = tuple(
        _merged_member(known[each.seq], each, columns) if each.seq in known else each
        for each in given.members
    )
    return replace(record, members=members)


def differences(before: CaseRecord, after: CaseRecord) -> Iterator[Change]:
    """Yield the changes to details and members. `CasePlan` reports arrivals and ties itself."""
    yield from _differing(before, after, ("pool", *_CASE_FIELDS))
    if before.pool == after.pool:
        yield from _differing(before, after, ("free",))
    yield from _differing_own(before, after)
    old, new = ({each.seq: each for each in record.members} for record in (before, after))
    for seq in sorted({*old, *new}):
        if seq not in old or seq not in new:
            yield Change("members", seq in old, seq in new, seq)
        elif old[seq] != new[seq]:
            yield from _differing(old[seq], new[seq], _MEMBER_FIELDS, seq)
            yield from _new_answers(old[seq], new[seq])
            yield from _differing(old[seq], new[seq], NAME_KEYS, seq)
            yield from _differing_own(old[seq], new[seq], seq)
            for field in ("languages", "conditions"):
                was, now = getattr(old[seq], field), getattr(new[seq], field)
                if set(was) != set(now):
                    yield Change(field, was, now, seq)


def _new_answers(before: MemberRecord, after: MemberRecord) -> Iterator[Change]:
    """A record only ever adds answers. Each change's field is the key of its kind of outcome."""
    for key, answer in answers_of(after).items():
        if key not in answers_of(before):
            yield Change(key, None, answer, after.seq)


def _differing(
    before: Detailed, after: Detailed, fields: Iterable[str], seq: int | None = None
) -> Iterator[Change]:
    for field in fields:
        if (was := getattr(before, field)) != (now := getattr(after, field)):
            yield Change(field, was, now, seq)


def _differing_own(before: Detailed, after: Detailed, seq: int | None = None) -> Iterator[Change]:
    was, now = before.own_values, after.own_values
    for key in changed_keys(was, now):
        yield Change(PREFIX + key, was.get(key), now.get(key), seq)


def _filled(
    stored: Detailed, given: Detailed, fields: Mapping[str, Any], columns: Collection[str]
) -> Detailed:
    kept = {
        field: getattr(stored, field)
        for field, empty in fields.items()
        if field not in columns or getattr(given, field) == empty
    }
    return replace(given, **kept)


def _merged_member(
    stored: MemberRecord, given: MemberRecord, columns: Collection[str]
) -> MemberRecord:
    if stored == given:
        return stored
    if is_only_counted(given, columns):
        columns = {"age_group"}
    languages = _merged_languages(stored.languages, given.languages, columns)
    conditions = stored.conditions
    if "condition" in columns:
        absent = [key for key in ("treatment_urgency",) if key not in columns]
        conditions = _merged_list(conditions, given.conditions, absent)
    member = _filled(stored, given, _MEMBER_FIELDS, columns)
    if given.birth_year not in (None, stored.birth_year):
        member = replace(member, birth_month=given.birth_month)
    return replace(member, languages=languages, conditions=conditions)


def _merged_languages(
    stored: tuple[Language, ...], given: tuple[Language, ...], columns: Collection[str]
) -> tuple[Language, ...]:
    languages, keys = stored, field_keys(each.name for each in given)
    if "language" in columns:
        absent = [key for key in ("native", "speak", "read", "write") if key not in columns]
        # A host language has a column of its own, so a list that lacks it does not wipe it.
        unsaid = field_keys(current_agency().host_languages).keys() - keys
        kept = (each for each in stored if each.name in unsaid)
        languages = (*_merged_list(stored, given, absent), *kept)
    levels = {each.name: each.speak for each in stored if each.speak != "None"}
    for each in given:
        if keys.get(each.name) in columns:
            languages = with_speaking(languages, each.name, each.speak or levels.get(each.name, ""))
    return languages


def _merged_list(
    stored: tuple[Listed, ...], given: tuple[Listed, ...], absent: list[str]
) -> tuple[Listed, ...]:
    known = {each.name: each for each in stored}
    return tuple(
        replace(each, **{key: getattr(known[each.name], key) for key in absent})
        if each.name in known
        else each
        for each in given
    )
