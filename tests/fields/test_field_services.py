"""Defining the agency's own fields, and saving their values."""

from dataclasses import replace

import pytest

from annie.affiliates.services.affiliates import save_affiliate
from annie.audit.models import Entry
from annie.cases.conversion import records_of
from annie.cases.models import Case
from annie.cases.services.intake import save_cases
from annie.common.errors import Refused
from annie.fields.selectors import own_fields
from annie.fields.services import add_field, change_field, move_field
from annie.records.cases import CaseRecord, MemberRecord
from annie.records.own_fields import Choice


def trade(team):
    choices = ["Tailor", "Welder"]
    return add_field(
        actor=team.officer, label="Trade", holder="member", type="choice", choices=choices
    )


def save(team, of_case=None, of_member=None):
    member = MemberRecord(1, own_values=of_member or {})
    record = CaseRecord("A", (member,), own_values=of_case or {})
    [case] = save_cases(actor=team.officer, records=[record])
    stored = records_of(Case.objects.all())[case.pk]
    return stored.own_values, stored.members[0].own_values


def test_a_value_stays_until_it_is_cleared_and_never_reaches_the_trail(team):
    trade(team)
    add_field(actor=team.officer, label="Rooms", holder="case", type="number")
    save(team)
    assert save(team, {"rooms": 0}, {"trade": "tailor"}) == ({"rooms": 0}, {"trade": "tailor"})
    assert save(team) == ({"rooms": 0}, {"trade": "tailor"})
    assert save(team, {"rooms": None}) == ({}, {"trade": "tailor"})
    written = str(list(Entry.objects.values_list("before_json", "after_json"))).lower()
    assert "own_values" in written
    assert "tailor" not in written
    assert "trade" not in written


def test_renaming_and_retiring_lose_nothing(team):
    row = trade(team)
    save(team, of_member={"trade": "tailor"})
    choices = [Choice("tailor", "Dressmaker"), Choice("", "Tailor")]
    change_field(actor=team.officer, field=row, label="Job", choices=choices, retired=True)
    assert own_fields() == []
    assert save(team)[1] == {"trade": "tailor"}
    with pytest.raises(Refused, match="retired"):
        save(team, of_member={"trade": None})
    field = change_field(actor=team.officer, field=row, retired=False).as_field()
    assert (field.key, field.headers, field.display("tailor")) == (
        "trade",
        ("Trade",),
        "Dressmaker",
    )
    assert field.choices[1:] == (
        Choice("tailor_2", "Tailor"),
        replace(row.as_field().choices[1], retired=True),
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("type_", "value"),
    [
        ("yes_no", 1),
        ("number", True),
        ("number", float("nan")),
        ("number", "3"),
        ("text", 3),
        ("text", "x" * 501),
        ("choice", ["a"]),
        ("choice", "b"),
        ("choices", "a"),
        ("choices", ["a", "b"]),
    ],
)
def test_a_value_of_the_wrong_type_is_refused(team, type_, value):
    for label, holder in (("X", "case"), ("Y", "affiliate")):
        choices = ["A"] if "choice" in type_ else []
        add_field(actor=team.officer, label=label, holder=holder, type=type_, choices=choices)
    with pytest.raises(Refused, match="value of “X” must"):
        save(team, {"x": value})
    with pytest.raises(Refused, match="value of “Y” must"):
        save_affiliate(actor=team.officer, name="North", own_values={"y": value})


def test_a_value_needs_a_field_on_its_own_holder(team):
    trade(team)
    with pytest.raises(Refused, match="no field with the key “trade” on cases"):
        save(team, {"trade": "tailor"})


def test_fields_are_ordered_and_have_keys_in_any_script(team):
    for label in ("المهنة", "2nd métier", "Язык"):
        row = add_field(actor=team.officer, label=label, holder="case", type="text")
    move_field(actor=team.officer, field=row, place=1)
    assert [field.key for field in own_fields()] == ["field_2", "field", "field_2nd_metier"]
