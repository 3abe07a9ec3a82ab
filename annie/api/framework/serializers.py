"""Base serializers and fields. They check types and limits, and leave the rules to services.

The base classes have comments, since the schema would publish a docstring for every subclass.
"""

from collections.abc import Mapping
from datetime import UTC
from functools import cache
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers as s

from annie.api.framework.errors import ERRORS_BY_STATUS
from annie.common.limits import FISCAL_YEARS, LONGEST_NOTE, MOST_AT_ONCE, PLAUSIBLE_YEARS
from annie.tenancy.roles import Permission

# The largest whole number that every JSON reader keeps exact.
LARGEST_ID = 2**53 - 1
NULL_IS_PEOPLE = "Null is people."
MAY_BE_ABSENT = "x-may-be-absent"
_JSON_TYPES: list[tuple[Any, tuple[type, ...], str]] = [
    (s.BooleanField, (bool,), "true or false"),
    (s.IntegerField, (int,), "a whole number"),
    (s.FloatField, (int, float), "a number"),
    ((s.CharField, s.ChoiceField, s.DateField), (str,), "text"),
]


class Answer(s.Serializer[Any]):
    pass


class Query(s.Serializer[Any]):
    # A name that is not known is refused: a mistyped filter must not hand out every row.
    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping) and (faults := self.faults_in(data)):
            raise s.ValidationError(faults)
        return super().to_internal_value(data)

    def faults_in(self, data: Mapping[str, Any]) -> dict[str, Any]:
        return {
            name: ["Annie does not know this name."] for name in data if name not in self.fields
        }


class Body(Query):
    # Nothing is coerced: the case number 412 is not "00412", and true is not affiliate 1.
    def faults_in(self, data: Mapping[str, Any]) -> dict[str, Any]:
        faults = super().faults_in(data)
        for name, field in self.fields.items():
            if wanted := _expected_type(field, data.get(name)):
                faults[name] = [f"Give {wanted}."]
        return faults


def _expected_type(field: Any, value: Any) -> str:
    if isinstance(field, s.ListField | s.DictField) and isinstance(value, list | dict):
        items = value.values() if isinstance(value, dict) else value
        wanted = next(filter(None, (_expected_type(field.child, each) for each in items)), "")
        return wanted and f"{wanted} for each item"
    for kinds, types, words in _JSON_TYPES:
        if isinstance(field, kinds) and value is not None and type(value) not in types:
            return words
    return ""


def bounded(least: int, most: int, **options: Any) -> s.IntegerField:
    return s.IntegerField(min_value=least, max_value=most, **options)


class Id(s.IntegerField):
    def __init__(self, **options: Any) -> None:
        super().__init__(min_value=1, max_value=LARGEST_ID, **options)


class Revision(Id):
    def __init__(self, of: str = "", **options: Any) -> None:
        whose = f"The {of}'s, as" if of else "As"
        super().__init__(help_text=f"{whose} you last read it.", **options)


class Ids(s.ListField):
    def __init__(self, **options: Any) -> None:
        super().__init__(child=Id(), min_length=1, max_length=MOST_AT_ONCE, **options)


class FiscalYear(s.IntegerField):
    def __init__(self, **options: Any) -> None:
        super().__init__(min_value=FISCAL_YEARS[0], max_value=FISCAL_YEARS[-1], **options)


class _PlausibleYear(s.Field[Any, Any, Any, Any]):
    def to_internal_value(self, data: Any) -> Any:
        value = super().to_internal_value(data)
        if value.year not in PLAUSIBLE_YEARS:
            raise s.ValidationError(f"The year {value.year} cannot be right.")
        return value


class Day(_PlausibleYear, s.DateField):
    pass


class Note(s.CharField):
    def __init__(self, *, required: bool = False, longest: int = LONGEST_NOTE) -> None:
        optional: dict[str, Any] = {} if required else {"default": "", "allow_blank": True}
        super().__init__(max_length=longest, **optional)


class Moment(_PlausibleYear, s.DateTimeField):
    def __init__(self, **options: Any) -> None:
        super().__init__(default_timezone=UTC, **options)


@extend_schema_field({"type": "string", MAY_BE_ABSENT: True})
class OptionalText(s.CharField):
    # Text that an answer may leave out. Every other property is always present.
    def __init__(self, help_text: str) -> None:
        super().__init__(required=False, help_text=help_text)


class FreeText(s.CharField):
    def __init__(self) -> None:
        why = "Null for those who may not read cases, since it may name a person."
        super().__init__(allow_null=True, help_text=why)

    def to_representation(self, value: Any) -> Any:
        return value if self.context["actor"].can(Permission.VIEW_CASES) else None


def texts(**options: Any) -> s.ListField:
    return s.ListField(child=s.CharField(), **options)


def numbers(**options: Any) -> s.ListField:
    return s.ListField(child=s.IntegerField(), **options)


def several(serializer: type[Body], most: int, least: int = 1, **options: Any) -> s.ListField:
    return s.ListField(child=serializer(), min_length=least, max_length=most, **options)


@cache
def list_of(serializer: type[Answer]) -> type[Answer]:
    """The response for a list that is always short, and so is not paged."""
    return type(f"{serializer.__name__}List", (Answer,), {"results": serializer(many=True)})


class Named(Answer):
    id = s.IntegerField()
    name = s.CharField()


class FieldFault(Answer):
    field = s.CharField(help_text="A path such as `members.0.birth_date`.")
    message = s.CharField()


class Error(Answer):
    code = s.ChoiceField([code for code, _ in ERRORS_BY_STATUS.values()])
    message = s.CharField(help_text="For people. Its wording may change.")
    faults = FieldFault(many=True)
