"""Recording where families would like to live.

A wish is what the family said, so it is recorded even if the case cannot go there. It moves
nobody. The trail says that wishes changed, and never what they are.
"""

from collections.abc import Mapping

from annie.affiliates.models import Affiliate
from annie.audit.services import Trail, change
from annie.cases.models import Case, Wish
from annie.cases.services import common
from annie.cases.wishes import wishes_of
from annie.common.batches import batches
from annie.common.errors import Refused, Stale
from annie.common.queries import get_all_or_not_found
from annie.records.wishes import WISH_RANKS
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission


def set_wishes(
    *, actor: Actor, case: Case, ranks: Mapping[int, int], revision: int | None = None
) -> None:
    """Replace a case's wishes. `ranks` is by affiliate id, and an empty one removes them all."""
    with change(actor, Permission.EDIT_CASES, case) as trail:
        _replace(trail, {common.reload_case(case, revision): ranks})


def set_many_wishes(*, actor: Actor, wishes: Mapping[int, Mapping[int, int]]) -> None:
    """Replace the wishes of several cases, which are given by id, under one entry in the trail."""
    with change(actor, Permission.EDIT_CASES) as trail:
        cases = get_all_or_not_found(Case.objects, wishes)
        if any(case.erased_at for case in cases.values()):
            raise Stale("An erased case cannot be changed.")
        _replace(trail, {cases[pk]: ranks for pk, ranks in wishes.items()})


def _replace(trail: Trail, wishes: Mapping[Case, Mapping[int, int]]) -> None:
    get_all_or_not_found(Affiliate.objects, {pk for ranks in wishes.values() for pk in ranks})
    if any(rank not in WISH_RANKS for ranks in wishes.values() for rank in ranks.values()):
        raise Refused(f"A rank is a whole number from 1 to {WISH_RANKS[-1]}.", field="wishes")
    stored = wishes_of(wishes)
    changed = [case for case, ranks in wishes.items() if ranks != stored.get(case.pk, {})]
    if not changed:
        trail.nothing_changed()
        return
    for ids in batches(case.pk for case in changed):
        Wish.objects.filter(case__in=ids).delete()
    Wish.objects.bulk_create(
        [
            Wish(case=case, affiliate_id=pk, rank=rank)
            for case in changed
            for pk, rank in wishes[case].items()
        ],
        batch_size=2000,
    )
    common.record_for_cases(trail, "cases.wishes_set", changed)
