"""The rules of a round, each declared once.

The form, the API's serializers, validation, the wording on pages and the trail, the stored JSON
and the arguments of the `matching.Problem` all follow from the fields of `RoundRules`.
"""

from collections.abc import Callable, Mapping
from dataclasses import MISSING, asdict, dataclass, field, fields
from decimal import Decimal
from typing import Any

from django import forms

import matching
from annie.affiliates.models import SupportDefinition
from annie.cases.groupings import BUILT_IN, groupings_named, require_groupings
from annie.cases.needs import Support
from annie.common.errors import Refused
from annie.common.queries import get_all_or_not_found
from annie.tenancy.models import Agency

CASE_SCORES = {
    matching.CaseScore.SUM.value: "All adults together (sum)",
    matching.CaseScore.MAX.value: "The adult with the best chance (max)",
    matching.CaseScore.MIN.value: "The adult with the least chance (min)",
    matching.CaseScore.MEAN.value: "The average adult (mean)",
}
PRIORITIES = {
    matching.Priority.PEOPLE.value: "Place as many people as possible, then raise the score",
    matching.Priority.EMPLOYMENT.value: "Raise the score, even if that leaves a family out",
}
GROUPINGS_HELP = (
    f"Each group in these has a floor: {', '.join(each.key for each in BUILT_IN)}, or own_ and "
    "the key of a field of cases or members that is a yes or no or has choices."
)


@dataclass(frozen=True)
class Rule:
    """How one rule is asked for, checked, worded and given to the solver."""

    # It gives the rule's type, label and choices, and says whether a number may be left empty.
    form_field: forms.Field
    limits: tuple[int, int] | None = None
    # What a refusal calls the rule, where the label does not suit.
    noun: str = ""
    # Its heading in a summary and on the trail. The default is its label, and None gives it none.
    title: str | None = ""
    # Words its value there, where the plain value or the choice's label would not do.
    wording: Callable[["RoundRules"], str] | None = None
    # The class that takes the value, as the keyword argument of the rule's own name.
    passed_to: type[matching.Problem | matching.Affiliate] | None = None
    # A summary leaves it out while it has its default, since many agencies never use it.
    quiet: bool = False
    api_name: str = ""
    api_help: str | None = None

    def field(self, default: Any = MISSING) -> Any:
        """The dataclass field. Stored rounds rely on its default, which must never change."""
        return field(default=default, metadata={"rule": self})

    @property
    def choices(self) -> dict[str, str]:
        return dict(getattr(self.form_field, "choices", ()))

    def validate(self, name: str, value: Any) -> None:
        noun = self.noun or str(self.form_field.label).lower()
        if self.limits and value is not None and not self.limits[0] <= value <= self.limits[1]:
            raise Refused("The {} must be from {} to {}.".format(noun, *self.limits), field=name)
        chosen = value if isinstance(value, tuple | list) else [value]
        if self.choices and not self.choices.keys() >= set(chosen):
            raise Refused(f"Annie does not know that {noun}.", field=name)

    def in_words(self, value: Any) -> str:
        if isinstance(value, bool):
            return "On" if value else "Off"
        if isinstance(value, tuple | list):
            return ", ".join(self.choices[each] for each in value) or "None"
        return "None" if value is None else self.choices.get(value) or f"{value:g}"


def _planning_in_words(rules: "RoundRules") -> str:
    planning = "For the whole year" if rules.plan_ahead else "For this round alone"
    return f"{planning}, with pacing" if rules.pacing else planning


def _supports_in_words(rules: "RoundRules") -> str:
    off = [support.label.lower() for support in Support if support not in rules.supports]
    if rules.own_supports_off:
        off += map(str, SupportDefinition.objects.filter(pk__in=rules.own_supports_off))
    return f"Off: {', '.join(off)}" if off else "All on"


def _floors_in_words(rules: "RoundRules") -> str:
    labels = ", ".join(each.label for each in groupings_named(rules.floor_groupings))
    return labels or "None"


def _fill_in_words(percent: int) -> str:
    return f"{percent}% of approved capacity" if percent else "None"


@dataclass(frozen=True)
class RoundRules:
    """What a round is solved under. Fills are whole percentages of approved capacity."""

    max_fill: int = Rule(
        forms.IntegerField(
            label="Most fill",
            help_text="Per cent of each affiliate's approved capacity for the year.",
        ),
        limits=(1, 300),
        wording=lambda rules: _fill_in_words(rules.max_fill),
        api_name="max_fill_percent",
        api_help="Of each affiliate's approved capacity for the year.",
    ).field()
    min_fill: int = Rule(
        forms.IntegerField(
            label="Least fill",
            help_text="Per cent that this round must bring each affiliate up to. "
            "Leave it at 0 unless the round is a whole year.",
        ),
        limits=(0, 300),
        wording=lambda rules: _fill_in_words(rules.min_fill),
        api_name="min_fill_percent",
        api_help="What this round must bring each affiliate up to.",
    ).field(default=0)
    supports: tuple[str, ...] = Rule(
        forms.MultipleChoiceField(
            label="Supports that an affiliate must offer",
            choices=Support.choices,
            widget=forms.CheckboxSelectMultiple,
            required=False,
        ),
        noun="support",
        title="Supports",
        wording=_supports_in_words,
        api_help="The kinds that an affiliate must offer.",
    ).field(default=tuple(Support.values))
    min_avg_size: float | None = Rule(
        forms.FloatField(
            label="Least average case size",
            help_text="Keeps single people from gathering at a few affiliates. Empty means none.",
            required=False,
        ),
        limits=(1, 20),
        noun="average case size",
        passed_to=matching.Affiliate,
    ).field(default=None)
    case_score: str = Rule(
        forms.ChoiceField(label="Whose chance counts", choices=CASE_SCORES),
        noun="case score",
        title="Case score",
        passed_to=matching.Problem,
        api_help="How its adults' chances of work make up a case's score.",
    ).field(default=matching.CaseScore.SUM.value)
    priority: str = Rule(
        forms.ChoiceField(label="Priority", choices=PRIORITIES, widget=forms.RadioSelect),
        passed_to=matching.Problem,
    ).field(default=matching.Priority.PEOPLE.value)
    plan_ahead: bool = Rule(
        forms.BooleanField(
            label="Plan for the rest of the year",
            help_text="Saves scarce places for the families who gain most from them, and steers "
            "each affiliate toward its aim. It never leaves out a family that fits now.",
            required=False,
        ),
        title="Planning",
        wording=_planning_in_words,
        api_help="Save scarce places for the rest of the year.",
    ).field(default=True)
    pacing: bool = Rule(
        forms.BooleanField(
            label="Pace arrivals",
            help_text="Keeps each affiliate within two months of an even pace, at a stated cost.",
            required=False,
        ),
        title=None,
    ).field(default=False)
    # It lists those that are off, so that a support added later applies to rounds already open.
    # Its choices are the agency's, so `RulesForm` offers them among the other supports.
    own_supports_off: tuple[int, ...] = Rule(
        forms.TypedMultipleChoiceField(coerce=int, label="Own supports that are off"),
        title=None,
        api_help="The ids of the agency's own supports that this round ignores.",
    ).field(default=())
    # Its choices are the agency's too.
    floor_groupings: tuple[str, ...] = Rule(
        forms.MultipleChoiceField(
            label="Group floors",
            help_text="Each group in these should do at least as well as by lottery.",
            widget=forms.CheckboxSelectMultiple,
            required=False,
        ),
        wording=_floors_in_words,
        quiet=True,
        api_help=GROUPINGS_HELP,
    ).field(default=())
    group_floor: int = Rule(
        forms.IntegerField(
            label="Height of the floors",
            help_text="Per cent of what each group would get by lottery. Predictions run high, "
            "and 110 allows for that. At 0, Annie only reports.",
        ),
        limits=(0, 200),
        wording=lambda rules: f"{rules.group_floor}% of the lottery",
        quiet=True,
        api_name="group_floor_percent",
        api_help="A floor's share of the group's lottery. 0 only reports.",
    ).field(default=100)
    keep: int = Rule(
        forms.IntegerField(
            label="Score kept while wishes are met",
            help_text="Per cent of the best predicted score. The rest may go to families' wishes.",
        ),
        limits=(0, 100),
        wording=lambda rules: f"{rules.keep}% of the best",
        quiet=True,
        api_name="keep_percent",
        api_help="Of the best predicted score, kept while wishes are met.",
    ).field(default=98)

    @classmethod
    def usual(cls, agency: Agency) -> "RoundRules":
        """The rules with which this agency's new rounds start."""
        in_use = groupings_named(agency.floor_groupings, with_retired=False)
        return cls(
            max_fill=int(agency.max_fill * 100),
            floor_groupings=tuple(sorted(each.key for each in in_use)),
            group_floor=agency.group_floor_percent if in_use else cls.group_floor,
            keep=agency.keep_percent,
        )

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "RoundRules":
        """A rule that is not mentioned takes its default."""
        values: dict[str, Any] = {
            name: tuple(value) if isinstance(value, list) else value for name, value in data.items()
        }
        return cls(**values)

    def to_json(self) -> dict[str, Any]:
        """Choices are put in their declared order, so that equal rules are stored alike."""
        return {
            name: [each for each in RULES[name].choices or sorted(set(value)) if each in value]
            if isinstance(value, tuple | list)
            else value
            for name, value in self._stored().items()
        }

    def __repr__(self) -> str:
        # Stored runs hold a digest of this text (`Board.basis`), so a new rule must not change it.
        return f"RoundRules({', '.join(f'{k}={v!r}' for k, v in self._stored().items())})"

    def _stored(self) -> dict[str, Any]:
        """A rule newer than the first release is left out for as long as it has its default.

        Rounds, overrides and undo compare stored rules, and must not see a new rule as a change.
        """
        return {
            each.name: getattr(self, each.name)
            for index, each in enumerate(fields(self))
            if index < _IN_FIRST_RELEASE or getattr(self, each.name) not in (each.default, [])
        }

    @property
    def upper_share(self) -> Decimal:
        return Decimal(self.max_fill) / 100

    @property
    def lower_share(self) -> Decimal:
        return Decimal(self.min_fill) / 100

    def arguments_for(self, target: type) -> dict[str, Any]:
        """The keyword arguments that these rules give to a class of the matching library."""
        return {name: getattr(self, name) for name in RULES if RULES[name].passed_to is target}

    def validate(self, agency: Agency) -> None:
        """Only the checks that involve the agency or two rules are written out here."""
        most = int(agency.max_fill * 100)
        if not 1 <= self.max_fill <= most:
            raise Refused(f"Your agency allows from 1% to {most}%.", field="max_fill")
        if not 0 <= self.min_fill <= self.max_fill:
            raise Refused("The least fill cannot be above the most.", field="min_fill")
        for name, value in asdict(self).items():
            RULES[name].validate(name, value)
        if self.own_supports_off:
            get_all_or_not_found(SupportDefinition.objects, set(self.own_supports_off))
        require_groupings(self.floor_groupings)
        if self.pacing and not self.plan_ahead:
            raise Refused("Pacing is part of planning for the year.", field="pacing")

    def described(self, *, in_full: bool = False, with_keep: bool = False) -> dict[str, str]:
        """Each rule's value in words, under its title. `in_full` includes the quiet ones.

        The share to keep matters only in a round with wishes, so it has to be asked for.
        """
        stored = self._stored()
        shown = {*stored, "keep"} if with_keep else set(stored) - {"keep"}
        return {
            rule.title or str(rule.form_field.label): (
                rule.wording(self) if rule.wording else rule.in_words(getattr(self, name))
            )
            for name, rule in RULES_IN_PAGE_ORDER.items()
            if rule.title is not None and (in_full or not rule.quiet or name in shown)
        }

    def changes_from(self, earlier: "RoundRules") -> dict[str, tuple[str, str]]:
        """The wording before and after of each rule that differs, under its title."""
        before, after = earlier.described(in_full=True), self.described(in_full=True)
        return {title: (old, after[title]) for title, old in before.items() if old != after[title]}


_IN_FIRST_RELEASE = 8  # A new rule goes after these, at the end of the class.
RULES: dict[str, Rule] = {each.name: each.metadata["rule"] for each in fields(RoundRules)}
RULES_IN_PAGE_ORDER = {
    name: RULES[name]
    for name in ("plan_ahead", "pacing", "supports", *RULES)
    if name != "own_supports_off"  # Pages show it as part of `supports`.
}
