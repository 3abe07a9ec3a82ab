from collections.abc import Mapping
from functools import partial

from annie.affiliates.models import Affiliate
from annie.cases.lookup import find_cases
from annie.cases.models import Case
from annie.cases.services.intake import Verdict
from annie.cases.services.scores import supply_scores
from annie.common.batches import batches
from annie.common.formatting import counted
from annie.files.layouts import SCORES, Reading, ScoreRecord
from annie.files.tables import Fault
from annie.imports.field_labels import format_change
from annie.imports.import_kinds.lookup import unknown_case
from annie.imports.kinds import Assessment, Item, import_kind
from annie.tenancy.actor import Actor

Scores = Mapping[int, float]


@import_kind(
    SCORES,
    nouns="case",
    order=60,
    then=("See the cases", "cases:list"),
    caution="A case with supplied scores is placed by them, and only where it has one.",
)
def assess(actor: Actor, reading: Reading[ScoreRecord]) -> Assessment:
    found = find_cases({record.case for record in reading.records})
    ids = dict(Affiliate.objects.values_list("name", "pk"))
    names = {pk: name for name, pk in ids.items()}
    stored = {
        pk: {int(place): score for place, score in scores.items()}
        for batch in batches(each.id for each in found.values())
        for pk, scores in Case.objects.filter(pk__in=batch).values_list("pk", "supplied_scores")
        if scores is not None
    }
    items, errors, notes, supplied = [], [], [], {}
    for entry in reading.entries:
        record, row = entry.record, entry.rows[0]
        label = f"Case {record.case}"
        if record.case not in found:
            errors.append(unknown_case(record.case, row))
            items.append(Item(Verdict.WRONG, row, label))
            continue
        pk = found[record.case].id
        before = stored.get(pk)
        laid_over = {**(before or {}), **{ids[name]: v for name, v in record.scores.items()}}
        after = {place: score for place, score in laid_over.items() if score is not None}
        if after == before:
            items.append(Item(Verdict.UNCHANGED, row, label))
            continue
        supplied[pk] = after
        if before is None:
            items.append(
                Item(Verdict.NEW, row, label, [f"Scores at {counted(len(after), 'affiliate')}"])
            )
        else:
            items.append(Item(Verdict.CHANGED, row, label, _differences(before, after, names)))
        if not after:
            message = f"{label} has no score anywhere, so it cannot be placed."
            notes.append(
                Fault(row=row, message=message, remedy="Give its scores, or delete the row.")
            )
    save = partial(supply_scores, actor=actor, scores=supplied)
    return Assessment(items=items, errors=errors, notes=notes, save=save)


def _differences(before: Scores, after: Scores, names: Mapping[int, str]) -> list[str]:
    return [
        format_change(name, str(before.get(pk, "none")), str(after.get(pk, "none")))
        for pk, name in names.items()
        if before.get(pk) != after.get(pk)
    ]
