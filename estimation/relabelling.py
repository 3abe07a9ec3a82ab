"""A scorer and its report in today's words, after an agency has renamed a field or a choice."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

from estimation.catalogue import FIELD_ROLES
from estimation.field_coding import Coding
from estimation.fields import Field
from estimation.groups import group_titles
from estimation.scorer import Scorer


def relabelled(
    scorer: Scorer,
    fields: Sequence[Field],
    *,
    retired: Collection[str] = (),
    hide_values: bool = False,
) -> Scorer:
    """Give a scorer the labels of `fields`. `Coding` says what the two options do."""
    by_key = {field.key: field for field in fields}

    def today(coding: Coding) -> Coding:
        old = coding.field
        new = by_key.get(old.key, old)
        options = {key: new.options.get(key, label) for key, label in old.options.items()}
        field = replace(old, label=new.label, options=options)
        return replace(coding, field=field, retired=old.key in retired, hides_values=hide_values)

    catalogue = scorer.design.catalogue
    catalogue = replace(catalogue, codings=tuple(map(today, catalogue.codings)))
    return replace(scorer, design=replace(scorer.design, catalogue=catalogue))


def relabelled_report(
    report: Mapping[str, Any], trained: Scorer, fields: Sequence[Field], *, hide_values: bool
) -> dict[str, Any]:
    """Reword the report on `trained`, as it was stored, with the labels of `fields`."""
    old = trained.design.catalogue
    new = relabelled(trained, fields, hide_values=hide_values).design.catalogue
    terms = {
        t.label: new.terms[name].label for name, t in old.terms.items() if t.role in FIELD_ROLES
    }
    today = {field.key: field.label for field in fields}
    labels = {row["label"]: today.get(row["key"], row["label"]) for row in report["fields"]}
    warnings = {
        row["warning"]: row["warning"].replace(f"“{row['label']}”", f"“{labels[row['label']]}”")
        for row in report["fields"]
        if row["warning"]
    }
    tables = dict(report["calibration_by"])
    for key in (key for key, feature in old.features.items() if feature.own):
        names = dict(
            zip(group_titles(old.features[key]), group_titles(new.features[key]), strict=True)
        )
        tables[key] = [row | {"group": names[row["group"]]} for row in tables[key]]

    def model(stored: Mapping[str, Any]) -> dict[str, Any]:
        return {
            **stored,
            "coefficients": [
                row | {"label": terms[row["label"]]} if row["role"] in FIELD_ROLES else row
                for row in stored["coefficients"]
            ],
            "importances": [
                row | {"label": labels.get(row["label"], row["label"])}
                for row in stored["importances"]
            ],
        }

    return {
        **report,
        "fields": [
            row | {"label": labels[row["label"]], "warning": warnings.get(row["warning"])}
            for row in report["fields"]
        ],
        "warnings": [warnings.get(each, each) for each in report["warnings"]],
        "calibration_by": tables,
        "models": list(map(model, report["models"])),
    }
