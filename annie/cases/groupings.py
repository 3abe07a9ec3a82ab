"""The ways of sorting cases into groups that are compared with a lottery, each declared once."""

import dataclasses
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import matching
from annie.cases.models import Case, Member
from annie.common.batches import batches
from annie.common.errors import Refused
from annie.fields.selectors import own_fields
from annie.records.cases import ADULT, CHILD, PRINCIPAL
from annie.records.own_fields import PREFIX, WITH_CHOICES, FieldType, Holder, OwnField
from annie.records.rules import DEFAULT_RULES
from annie.tenancy.models import Agency
from annie.tenancy.scope import current_agency
from annie.vocabulary.countries import country_name

# It is a fixed chance and not a rank, so that a family's group does not depend on its round.
WEAK_CHANCE = 0.2

# A case's columns, its `members` if a grouping reads them, and a function for its `lottery`.
Row = Mapping[str, Any]


@dataclass(frozen=True)
class Grouping:
    key: str
    label: str
    # It names the groups that a case is in. A case of which too little is known is in none.
    groups_of: Callable[[Row], Iterable[str]]
    case_columns: tuple[str, ...] = ()
    member_columns: tuple[str, ...] = ()
    personal: bool = True  # Auditors must not learn which of these groups a case is in.
    # What each group's name stands for, where the agency can change the name.
    group_keys: Mapping[str, str] = dataclasses.field(default_factory=dict, compare=False)


def _family_size(case: Row) -> list[str]:
    size, large = case["size"], current_agency().large_family_size
    if size == 1:
        return ["1 person"]
    if size >= large:
        return [f"{large} or more people"]
    low, high = (2, min(3, large - 1)) if size < 4 else (4, large - 1)
    joint = "or" if high == low + 1 else "to"
    return [f"{low} people" if low == high else f"{low} {joint} {high} people"]


def _household(case: Row) -> list[str]:
    ages, age_groups = case["ages"], case["age_groups"]
    if case["single_parent"]:
        return ["Single parents"]
    if CHILD in age_groups or any(age < DEFAULT_RULES.adult_age for age in ages):
        return ["Other families with children"]
    return ["No children"] if len(ages) + len(age_groups) >= case["size"] else []


def _origin(case: Row) -> list[str]:
    return [country_name(case["nationality"])] if case["nationality"] else []


def _head(case: Row) -> list[str]:
    heads = [each for each in case["members"] if each["relationship"] == PRINCIPAL]
    names = {"F": "Headed by a woman", "M": "Headed by a man"}
    return [names[each["sex"]] for each in (heads or case["members"])[:1] if each["sex"] in names]


def _medical(case: Row) -> list[str]:
    return ["With medical needs" if case["medical_needs"] else "No medical needs recorded"]


def _prospects(case: Row) -> list[str]:
    agency = current_agency()
    adults = sum(agency.working_age_from <= age <= agency.working_age_to for age in case["ages"])
    adults += case["age_groups"].count(ADULT)
    if not adults:
        return []
    return ["Weak prospects" if case["lottery"]() / adults < WEAK_CHANCE else "Better prospects"]


def _own_names(field: OwnField) -> dict[str, str]:
    """Each group's name, by the key of its choice."""
    labels = {"yes": "yes", "no": "no"} if field.type == FieldType.YES_NO else field.choice_labels
    return {key: f"{field.label}: {label}" for key, label in labels.items()}


def _own_groups(field: OwnField, case: Row) -> list[str]:
    holders = case["members"] if field.holder == Holder.MEMBER else [case]
    values = [each["own_values"][field.key] for each in holders if field.key in each["own_values"]]
    if field.type == FieldType.YES_NO:
        values = ["yes" if any(values) else "no"] if values else []
    keys = {key for value in values for key in (value if isinstance(value, list) else [value])}
    return [name for key, name in _own_names(field).items() if key in keys]


_AGES = ("ages", "age_groups")
BUILT_IN = (
    Grouping("family_size", "Family size", _family_size, ("size",), personal=False),
    Grouping("single_parents", "Single parents", _household, ("size", "single_parent", *_AGES)),
    Grouping("origin", "Origin", _origin, ("nationality",)),
    Grouping("women", "Women", _head, member_columns=("relationship", "sex")),
    Grouping("medical_needs", "Medical needs", _medical, ("medical_needs",)),
    Grouping("weak_prospects", "Weak prospects", _prospects, _AGES),
)


def all_groupings(*, with_retired: bool = False) -> list[Grouping]:
    """Annie's groupings, then one for each own field that is a yes or no or has choices."""
    own = [
        Grouping(
            field.name,
            field.label,
            partial(_own_groups, field),
            case_columns=("own_values",) if field.holder == Holder.CASE else (),
            member_columns=("own_values",) if field.holder == Holder.MEMBER else (),
            group_keys={name: key for key, name in _own_names(field).items()},
        )
        for field in own_fields(Holder.CASE, Holder.MEMBER, with_retired=with_retired)
        if field.type in (FieldType.YES_NO, *WITH_CHOICES)
    ]
    return [*BUILT_IN, *own]


def groupings_named(keys: Collection[str], *, with_retired: bool = True) -> list[Grouping]:
    """It makes a query only if a key is an own field's."""
    own = any(key.startswith(PREFIX) for key in keys)
    known = all_groupings(with_retired=with_retired) if own else BUILT_IN
    return [grouping for grouping in known if grouping.key in keys]


def require_groupings(keys: Collection[str]) -> None:
    if set(keys) - {grouping.key for grouping in groupings_named(keys)}:
        names = ", ".join(grouping.key for grouping in all_groupings())
        raise Refused(f"Annie knows only these groupings: {names}.", field="floor_groupings")


def check_setting(agency: Agency) -> None:
    require_groupings(agency.floor_groupings)


def read_rows(case_ids: Iterable[int], groupings: Sequence[Grouping]) -> dict[int, dict[str, Any]]:
    """Read what the groupings need of each case. An erased case is in no group."""
    of_cases = {name for each in groupings for name in each.case_columns}
    of_members = {name for each in groupings for name in each.member_columns}
    rows: dict[int, dict[str, Any]] = {}
    for ids in batches(case_ids if groupings else ()):
        for case in Case.objects.filter(pk__in=ids, erased_at=None).values("pk", *of_cases):
            rows[case["pk"]] = {**case, "members": []}
        if of_members:
            members = Member.objects.filter(case__in=ids, case__erased_at=None)
            for member in members.values("case", *of_members):
                rows[member["case"]]["members"].append(member)
    return rows


def build_groups(
    problem: matching.Problem,
    groupings: Sequence[Grouping],
    rows: Mapping[int, Row],
    floor: float,
) -> list[matching.Group]:
    """Sort the problem's cases, whose ids are the keys of `rows` as text. A column is a key."""
    found: dict[str, dict[str, list[str]]] = {each.key: defaultdict(list) for each in groupings}
    for case in problem.cases:
        if int(case.id) in rows:
            row = {**rows[int(case.id)], "lottery": partial(problem.lottery, case.id)}
            for grouping in groupings:
                for name in grouping.groups_of(row):
                    found[grouping.key][name].append(case.id)
    return [
        matching.Group(key, name, ids, floor=floor)
        for key, groups in found.items()
        for name, ids in sorted(groups.items(), key=lambda item: _natural_order(item[0]))
    ]


def _natural_order(name: str) -> tuple[int, str]:
    first = name.split()[0]
    return int(first) if first.isdecimal() else 0, name
