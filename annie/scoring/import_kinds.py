from collections import defaultdict
from datetime import date
from functools import partial

from annie.cases.services.intake import Verdict
from annie.files.layouts import MACRO, MacroRecord, Reading
from annie.files.tables import Fault
from annie.imports.field_labels import format_change, format_value
from annie.imports.kinds import Assessment, Item, import_kind
from annie.scoring.selectors import economic_series
from annie.scoring.services.series import LONGEST_NAME, save_series
from annie.tenancy.actor import Actor


@import_kind(MACRO, nouns="figure", order=70, then=("See the scorers", "scoring:list"))
def assess(actor: Actor, reading: Reading[MacroRecord]) -> Assessment:
    stored, items = economic_series(), []
    series: dict[str, dict[date, float]] = defaultdict(dict)
    for entry in reading.entries:
        record, row = entry.record, entry.rows[0]
        series[record.series][record.day] = record.value
        label = f"{record.series}, {format_value('', record.day)}"
        was = stored.get(record.series, {}).get(record.day)
        if was is None:
            items.append(Item(Verdict.NEW, row, label, [f"{record.value:g}"]))
        elif was == record.value:
            items.append(Item(Verdict.UNCHANGED, row, label))
        else:
            detail = format_change("figure", f"{was:g}", f"{record.value:g}")
            items.append(Item(Verdict.CHANGED, row, label, [detail]))
    errors = [
        Fault(
            column=name,
            message=f"A series' name can have at most {LONGEST_NAME} characters.",
            remedy="Shorten the column's heading.",
        )
        for name in series
        if len(name) > LONGEST_NAME
    ]
    save = partial(save_series, actor=actor, series=series)
    return Assessment(items=items, errors=errors, save=save)
