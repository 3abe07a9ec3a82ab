"""A member's field is declared once, but the record and the model each need a line for it."""

from dataclasses import fields
from datetime import date

import pytest

from annie.cases.models import Member
from annie.records.cases import MemberRecord
from annie.records.field_types import OneOf, Text
from annie.records.member_fields import MEMBER_FIELDS, RELATIONSHIP, SEX
from annie.records.names import NAME_FIELDS, NAME_KEYS

NOT_DECLARED = {"seq", "languages", "conditions", "employed", "other_outcomes", "own_values"}


def test_the_record_and_the_model_have_just_the_declared_fields():
    expected = {field.name for field in MEMBER_FIELDS} | NOT_DECLARED | set(NAME_KEYS)
    assert {field.name for field in fields(MemberRecord)} == expected
    stored = {field.name for field in Member._meta.concrete_fields}
    assert stored == expected | {"id", "agency", "case", "search_words", "other_outcomes"}


@pytest.mark.parametrize("field", MEMBER_FIELDS, ids=lambda field: field.name)
def test_the_record_and_the_model_agree_with_a_declaration(field):
    column = Member._meta.get_field(field.name)
    # Erasure writes the record's defaults, so they must say nothing about a person.
    assert getattr(MemberRecord(1), field.name) == column.get_default() == field.unknown
    if isinstance(field, Text):
        assert column.max_length == field.max_length
    if isinstance(field, OneOf):
        assert field.unknown in field.choices
        assert column.max_length >= max(map(len, field.choices))


def test_an_error_names_the_field_and_what_it_allows():
    today = date(2024, 1, 1)
    assert SEX.error("Q", today) == "the gender must be F, M or X"
    too_long = RELATIONSHIP.error("X" * 31, today)
    assert too_long == "the relationship must be a code of at most 30 characters"


@pytest.mark.parametrize("field", NAME_FIELDS, ids=lambda field: field.name)
def test_a_name_fits_its_column_and_is_kept_out_of_a_record_s_repr(field):
    assert Member._meta.get_field(field.name).max_length == field.max_length
    assert "Testone" not in repr(MemberRecord(1, **{field.name: "Testone"}))
