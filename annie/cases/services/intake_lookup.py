"""Finding stored cases by number, however many there are."""

from collections.abc import Collection
from typing import NamedTuple

from django.db.models import Q
from django.db.models.functions import Lower

from annie.cases.models import Case

_FEW = 200  # beyond this, reading every number is quicker than asking for each


class Found(NamedTuple):
    id: int
    revision: int


def find_cases(numbers: Collection[str]) -> dict[str, Found]:
    """By the number as asked for. Letter case is forgiven, as it is within a file."""
    cases = Case.objects.all()
    if len(numbers) <= _FEW:
        storable = [number for number in numbers if "\0" not in number]
        cases = cases.alias(lower=Lower("number")).filter(
            Q(number__in=storable) | Q(lower__in=[number.lower() for number in storable])
        )
    exact = {
        number: Found(pk, revision)
        for number, pk, revision in cases.order_by("-pk").values_list("number", "pk", "revision")
    }
    loose = {number.casefold(): found for number, found in exact.items()}
    return {
        number: found
        for number in numbers
        if (found := exact.get(number) or loose.get(number.casefold()))
    }
