"""Keeps `Case.group` up to date: the cases that cross-references connect share one group."""

from collections import defaultdict
from collections.abc import Collection

from django.db.models import Q

from annie.cases.models import Case, CrossReference
from annie.common.batches import batches


def regroup(case_ids: Collection[int]) -> dict[int, int | None]:
    """Call it inside the change that adds or removes a cross-reference, with both its ends.

    Returns the new group of each case whose group changed.
    """
    stored, links = _reached_from(case_ids)
    groups: dict[int, int | None] = {}
    for least in sorted(stored):
        chain = [least]
        while chain:
            if (pk := chain.pop()) not in groups:
                groups[pk] = least if links[least] else None
                chain += links[pk]
    changed = {pk: group for pk, group in groups.items() if group != stored[pk]}
    by_group = defaultdict(list)
    for pk, group in changed.items():
        by_group[group].append(pk)
    for group, members in by_group.items():
        for batch in batches(members):
            Case.objects.filter(pk__in=batch).update(group=group)
    return changed


def _reached_from(case_ids: Collection[int]) -> tuple[dict[int, int | None], dict[int, set[int]]]:
    """The stored group and the links of every case that is, or was, in a chain with these."""
    stored: dict[int, int | None] = {}
    links: dict[int, set[int]] = defaultdict(set)
    seen: set[int] = set()
    frontier = set(case_ids)
    while frontier:
        seen |= frontier
        for batch in batches(frontier):
            stored.update(Case.objects.filter(pk__in=batch).values_list("pk", "group"))
            groups = {stored.get(pk) for pk in batch} - {None}
            stored.update(Case.objects.filter(group__in=groups).values_list("pk", "group"))
            touching = CrossReference.objects.filter(Q(case__in=batch) | Q(other__in=batch))
            for one, other in touching.values_list("case", "other"):
                links[one].add(other)
                links[other].add(one)
        frontier = {*stored, *links} - seen
    return stored, links
