from collections.abc import Collection
from copy import deepcopy
from dataclasses import asdict
from itertools import chain, count
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.text import capfirst

from annie.affiliates.models import SupportDefinition
from annie.cases.groupings import all_groupings, groupings_named
from annie.placements.models import Override, Round
from annie.placements.rules import RULES_IN_PAGE_ORDER, RoundRules
from annie.tenancy.scope import current_agency

LARGEST_ID = 2**62


class IdField(forms.IntegerField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(min_value=0, max_value=LARGEST_ID, **kwargs)


def offer_groupings(field: Any, chosen: Collection[str]) -> None:
    """A retired field is offered only while it is chosen."""
    offered = [*all_groupings(), *groupings_named(chosen)]
    field.choices = {each.key: each.label for each in offered}


class RulesForm(forms.Form):
    def __init__(
        self, data: Any, rules: RoundRules, *, ask_keep: bool = False, **initial: Any
    ) -> None:
        super().__init__(data, initial={**asdict(rules), **initial})
        self._before = rules
        # An agency is not asked about what it does not use. Such a rule keeps its value.
        floors = bool(rules.floor_groupings or current_agency().floor_groupings)
        asked = {"floor_groupings": floors, "group_floor": floors, "keep": ask_keep}
        for name, rule in RULES_IN_PAGE_ORDER.items():
            if asked.get(name, True):
                self.fields[name] = deepcopy(rule.form_field)
        if floors:
            offer_groupings(self.fields["floor_groupings"], rules.floor_groupings)
        own = {f"own_{each.pk}": each for each in SupportDefinition.objects.filter(retired=False)}
        box: Any = self.fields["supports"]
        box.choices = [*box.choices, *((key, capfirst(each.name)) for key, each in own.items())]
        self._own_ids = {key: each.pk for key, each in own.items()}
        on = (key for key, pk in self._own_ids.items() if pk not in rules.own_supports_off)
        self.initial["supports"] = [*rules.supports, *on]
        self._off_and_retired = set(rules.own_supports_off) - set(self._own_ids.values())

    @property
    def rules(self) -> RoundRules:
        given = asdict(self._before)
        given |= {name: value for name, value in self.cleaned_data.items() if name in given}
        off = {pk for key, pk in self._own_ids.items() if key not in given["supports"]}
        given["own_supports_off"] = sorted(off | self._off_and_retired)
        given["supports"] = [key for key in given["supports"] if key not in self._own_ids]
        return RoundRules.from_json(given)


class RoundForm(RulesForm):
    name = forms.CharField(max_length=100, help_text="Auditors see it, so name no person.")
    fiscal_year = forms.TypedChoiceField(coerce=int, help_text="The year whose capacity it spends.")

    def __init__(self, data: Any, fiscal_year: int) -> None:
        agency, today = current_agency(), timezone.localdate()
        year = agency.fiscal_year(today)
        name = _unused(f"Round of {today.day} {today:%b %Y}")
        super().__init__(data, RoundRules.usual(agency), name=name, fiscal_year=fiscal_year)
        self.fields["fiscal_year"].choices = [(each, each) for each in range(year - 1, year + 2)]  # type: ignore[attr-defined]

    @property
    def rule_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in RULES_IN_PAGE_ORDER if name in self.fields]

    @property
    def rules_have_errors(self) -> bool:
        return any(field.errors for field in self.rule_fields)


def _unused(name: str) -> str:
    taken = set(Round.objects.filter(name__startswith=name).values_list("name", flat=True))
    numbered = (f"{name} ({number})" for number in count(2))
    return next(each for each in chain([name], numbered) if each not in taken)


class ActForm(forms.Form):
    """What the board's script sends. An empty place is the unplaced tray."""

    action = forms.CharField()
    key = forms.CharField(max_length=64, required=False)
    case = IdField(required=False)
    to = IdField(required=False)
    at = IdField(required=False)
    # What optimising does with hand moves. It keeps them unless told otherwise.
    moves = forms.ChoiceField(choices=[("keep", "Keep"), ("release", "Release")], required=False)


class ReasonsForm(forms.Form):
    version = IdField(widget=forms.HiddenInput)

    def __init__(
        self, data: Any, overrides: list[Override], version: int, *, required: bool
    ) -> None:
        super().__init__(data, initial={"version": version})
        self.overrides = overrides
        for row in overrides:
            offered = dict.fromkeys([*current_agency().override_reasons, row.reason])
            self.fields[f"reason_{row.pk}"] = forms.ChoiceField(
                label="Reason",
                choices=[("", "Choose…"), *((each, each) for each in offered if each)],
                initial=row.reason,
                required=required,
                error_messages={"required": "Choose a reason for this override."},
            )
            self.fields[f"note_{row.pk}"] = forms.CharField(
                label="More detail (optional)", max_length=2000, initial=row.note, required=False
            )

    @property
    def reasons(self) -> dict[int, tuple[str, str]]:
        given = self.cleaned_data
        return {
            row.pk: (given.get(f"reason_{row.pk}", ""), given.get(f"note_{row.pk}", row.note))
            for row in self.overrides
            if f"reason_{row.pk}" in self.data
        }


class DecisionForm(forms.Form):
    version = IdField(widget=forms.HiddenInput)
    comment = forms.CharField(
        help_text="Needed if you return the round.",
        widget=forms.Textarea(attrs={"rows": 3}),
        max_length=4000,
        required=False,
    )
    accept_overfill = forms.BooleanField(
        label="I accept that this round goes over capacity", required=False
    )
    acknowledge_own_overrides = forms.BooleanField(
        help_text="The trail and the override rates will show this as self-approved.",
        required=False,
    )

    def name_own_overrides(self, how_many: int) -> None:
        label = f"I made {how_many} of these overrides myself"
        self["acknowledge_own_overrides"].label = label
