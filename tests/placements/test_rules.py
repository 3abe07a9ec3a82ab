"""What follows from a rule's declaration, and what a new rule must leave as it was."""

from dataclasses import dataclass, replace

import pytest
from django import forms

from annie.common.errors import Refused
from annie.placements import rules
from annie.placements.rules import RoundRules, Rule

FIRST_RELEASE = {
    "max_fill": 110,
    "min_fill": 0,
    "supports": ["language", "medical"],
    "min_avg_size": None,
    "case_score": "sum",
    "priority": "people",
    "plan_ahead": True,
    "pacing": False,
}
LATER = Rule(forms.IntegerField(label="Share kept"), limits=(50, 100))


@dataclass(frozen=True, repr=False)
class LaterRules(RoundRules):
    share_kept: int = LATER.field(default=100)


@pytest.fixture
def later_rule(monkeypatch):
    monkeypatch.setitem(rules.RULES, "share_kept", LATER)
    monkeypatch.setitem(rules.RULES_IN_PAGE_ORDER, "share_kept", LATER)


@pytest.mark.parametrize("kind", [RoundRules, LaterRules])
def test_rules_from_the_first_release_are_stored_and_digested_as_they_were(kind):
    loaded = kind.from_json(FIRST_RELEASE)
    assert loaded.to_json() == FIRST_RELEASE
    assert repr(loaded) == (
        "RoundRules(max_fill=110, min_fill=0, supports=('language', 'medical'), min_avg_size=None, "
        "case_score='sum', priority='people', plan_ahead=True, pacing=False)"
    )


def test_a_later_rule_is_stored_digested_and_worded_once_it_is_set(later_rule):
    before = LaterRules.from_json(FIRST_RELEASE)
    after = replace(before, share_kept=98)
    assert after.to_json() == {**FIRST_RELEASE, "share_kept": 98}
    assert repr(after) != repr(before)
    assert after.changes_from(before) == {"Share kept": ("100", "98")}


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("share_kept", 49, "The share kept must be from 50 to 100."),
        ("min_avg_size", float("nan"), "The average case size must be from 1 to 20."),
        ("priority", "speed", "Annie does not know that priority."),
        ("supports", ("language", "pets"), "Annie does not know that support."),
    ],
)
def test_rules_are_held_to_their_limits_and_choices(team, later_rule, name, value, message):
    with pytest.raises(Refused, match=message) as refusal:
        LaterRules(max_fill=100, **{name: value}).validate(team.agency)
    assert refusal.value.field == name
