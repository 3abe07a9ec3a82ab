"""The values of the agency's own fields, and filters on them."""

from collections.abc import Mapping
from typing import Any

from rest_framework import serializers as s

from annie.api.framework.serializers import Query
from annie.fields.filters import OwnFieldFilter
from annie.fields.selectors import own_fields
from annie.records.own_fields import PREFIX, Holder

_VALUES = "The agency's own fields, by key: a boolean, a number, text, a choice's key or a list."


def own_values() -> s.DictField:
    return s.DictField(help_text=f"{_VALUES} A value that is not recorded is left out.")


def given_own_values() -> s.DictField:
    help_text = f"{_VALUES} A key that is left out keeps its value, and null clears it."
    return s.DictField(required=False, help_text=help_text)


# These filters differ by agency, so the schema cannot list them.
class OwnFieldQuery(Query):
    holders: tuple[Holder, ...]

    def to_internal_value(self, data: Mapping[str, Any]) -> Any:
        own = {name: value for name, value in data.items() if name.startswith(PREFIX)}
        values = super().to_internal_value({n: v for n, v in data.items() if n not in own})
        if own:
            form = values["own_filter"] = OwnFieldFilter(own, own_fields(*self.holders))
            faults: dict[str, Any] = {n: list(e) for n, e in form.errors.items() if n in own}
            faults |= {n: ["Annie does not know this name."] for n in own if n not in form.fields}
            faults |= {name: ["Give a value."] for name, value in own.items() if not value.strip()}
            if faults:
                raise s.ValidationError(faults)
        return values
