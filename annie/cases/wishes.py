"""Reading where families would like to live."""

from collections.abc import Iterable

from annie.cases.models import Case, Wish
from annie.common.batches import batches


def wishes_of(cases: Iterable[Case | int]) -> dict[int, dict[int, int]]:
    """Each case's rank of each affiliate, by their ids and best first.

    A case without wishes is left out. Wishes are personal, so show them only to somebody who may
    view cases.
    """
    wishes: dict[int, dict[int, int]] = {}
    for ids in batches(each if isinstance(each, int) else each.pk for each in cases):
        rows = Wish.objects.filter(case__in=ids).order_by("rank", "affiliate_id")
        for case_id, affiliate_id, rank in rows.values_list("case", "affiliate", "rank"):
            wishes.setdefault(case_id, {})[affiliate_id] = rank
    return wishes


def wishes_in_order(case: Case) -> list[Wish]:
    """One case's wishes with their affiliates, best first and then by name."""
    return list(case.wishes.select_related("affiliate").order_by("rank", "affiliate__name"))
