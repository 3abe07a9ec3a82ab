from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import partial

from annie.affiliates.models import Affiliate
from annie.cases.lookup import find_cases
from annie.cases.models import Case, Exclusion
from annie.cases.needs import is_excluded
from annie.cases.services.intake import Verdict
from annie.cases.services.wishes import set_many_wishes
from annie.cases.wishes import wishes_of
from annie.common.batches import batches
from annie.common.queries import get_all_or_not_found
from annie.files.layouts import WISHES, Reading, WishRecord
from annie.files.tables import Fault
from annie.imports.import_kinds.lookup import unknown_case
from annie.imports.kinds import Assessment, Item, import_kind
from annie.tenancy.actor import Actor

Ranks = Mapping[int, int]
Affiliates = Mapping[int, Affiliate]


@import_kind(
    WISHES,
    nouns="case",
    order=42,
    then=("See the cases", "cases:list"),
    caution="A case's wishes in the file replace those that it has.",
)
def assess(actor: Actor, reading: Reading[WishRecord]) -> Assessment:
    found = find_cases({record.case for record in reading.records})
    cases = get_all_or_not_found(Case.objects, {each.id for each in found.values()})
    affiliates = Affiliate.objects.in_bulk()
    ids = {each.name: pk for pk, each in affiliates.items()}
    stored, excluded = wishes_of(cases), _excluded(cases)
    items, errors, notes, changes = [], [], [], {}
    for entry in reading.entries:
        record, row, label = entry.record, entry.rows[0], f"Case {entry.record.case}"
        if record.case not in found:
            errors.append(unknown_case(record.case, row))
            items.append(Item(Verdict.WRONG, row, label))
            continue
        case = cases[found[record.case].id]
        before, after = stored.get(case.pk, {}), {ids[n]: rank for n, rank in record.ranks.items()}
        if case.erased_at:
            notes.append(Fault(row=row, message=f"{label} has been erased, so it is left out."))
        elif before and not after:
            message = f"{label} has no wish in the file, so it keeps those that it has."
            notes.append(Fault(row=row, message=message, remedy="Remove them on its page."))
        elif after != before:
            changes[case.pk] = after
            details = _in_words(after, affiliates)
            if before:
                details.append(f"Was {'. '.join(_in_words(before, affiliates))}")
            items.append(Item(Verdict.CHANGED if before else Verdict.NEW, row, label, details))
            cautions = _cautions(case, after, affiliates, excluded[case.pk])
            notes += (Fault(row=row, message=f"{label} {caution}") for caution in cautions)
            continue
        items.append(Item(Verdict.UNCHANGED, row, label))
    save = partial(set_many_wishes, actor=actor, wishes=changes)
    return Assessment(items=items, errors=errors, notes=notes, save=save)


def _excluded(cases: Mapping[int, Case]) -> dict[int, set[int]]:
    excluded = defaultdict(set)
    for ids in batches(cases):
        for each in Exclusion.objects.filter(case__in=ids):
            if is_excluded(each.cause):
                excluded[each.case_id].add(each.affiliate_id)
    return excluded


def _in_words(ranks: Ranks, affiliates: Affiliates) -> list[str]:
    tied = defaultdict(list)
    for pk, rank in ranks.items():
        tied[rank].append(affiliates[pk].name)
    return [f"Choice {rank}: {'; '.join(sorted(tied[rank]))}" for rank in sorted(tied)]


def _cautions(case: Case, ranks: Ranks, places: Affiliates, excluded: set[int]) -> Iterator[str]:
    if case.tied_to_id and set(ranks) != {case.tied_to_id}:
        yield f"is tied to {places[case.tied_to_id]}. Its wishes count only if the tie is removed."
    for pk in ranks:
        if pk in excluded:
            yield f"wishes for {places[pk]}, but must be kept from there."
        elif not places[pk].takes_cases:
            yield f"wishes for {places[pk]}, which is {places[pk].status}."
