"""Work out who explained each stored override, who set each rule, and who approved their own.

It is apart from the new columns, since PostgreSQL cannot alter a table that has just been updated.
"""

import json
from collections import defaultdict
from typing import Any

from django.db import migrations


def fill(apps: Any, schema_editor: Any) -> None:
    alias = schema_editor.connection.alias
    overrides = apps.get_model("placements", "Override").objects.using(alias)
    acts = apps.get_model("placements", "Act").objects.using(alias)
    entries = apps.get_model("audit", "Entry").objects.using(alias)
    rounds = apps.get_model("placements", "Round").objects.using(alias)
    for round_ in list(rounds.filter(pk__in=overrides.values("round"))):
        explanations = defaultdict(list)
        for entry in entries.filter(
            agency=round_.agency_id,
            object_type="round",
            object_id=round_.pk,
            action="round.override_explained",
        ).order_by("number"):
            said = json.loads(entry.after_json)
            explanations[said["kind"], said["case"], said["affiliate"], said["reason"]].append(
                entry
            )
        rows = list(overrides.filter(round=round_))
        alike = defaultdict(list)
        for row in rows:
            alike[row.kind, row.case_id, row.affiliate_id, row.reason].append(row)
        for about, group in alike.items():
            found = explanations[about]
            # An entry does not say which of an affiliate's limits it explains. Do not guess.
            if found and about[-1] and (len(group) == 1 or len({e.actor_id for e in found}) == 1):
                for row in group:
                    row.explained_by_id, row.explained_at = found[-1].actor_id, found[-1].at
        for row in rows:
            if row.standing and row.kind == "rules":
                row.rule_authors = _rule_authors(acts, round_)
            if row.standing and round_.state == "approved" and round_.decided_by_id:
                authors = row.rule_authors.values() or [row.author_id]
                row.self_approved = round_.decided_by_id in authors
        fields = ["explained_by", "explained_at", "rule_authors", "self_approved"]
        overrides.bulk_update(rows, fields, batch_size=200)


def _rule_authors(acts: Any, round_: Any) -> dict[str, int | None]:
    done = acts.filter(round=round_, action="round.rules_changed", standing="done")
    return {
        name: act.user_id
        for act in done.order_by("pk")
        for name, value in act.after["rules"].items()
        if act.before["rules"].get(name) != value == round_.rules.get(name)
        and value != round_.first_rules.get(name)
    }


class Migration(migrations.Migration):
    dependencies = [("placements", "0002_override_authors"), ("audit", "0001_initial")]

    operations = [migrations.RunPython(fill, migrations.RunPython.noop)]
