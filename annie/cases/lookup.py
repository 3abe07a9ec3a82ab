"""Finding stored cases by number, however many there are."""

from collections.abc import Collection
from typing import NamedTuple

from django.conf import settings
from django.db.models import Q
from django.db.models.functions import Lower
from django.utils.crypto import salted_hmac

from annie.cases.models import Case
from annie.tenancy.scope import current_agency

_FEW = 200  # Beyond this, reading every number is quicker than asking for each.


class Found(NamedTuple):
    id: int
    revision: int


def number_digest(number: str) -> str:
    salt = f"erased case of agency {current_agency().pk}"
    return salted_hmac(salt, number.casefold(), settings.AUDIT_KEY, algorithm="sha256").hexdigest()


def find_cases(numbers: Collection[str]) -> dict[str, Found]:
    """Map each of these numbers to its case, ignoring letter case as an import does.

    An erased case is found by the number that it had, unless another has been given that number.
    """
    cases = Case.objects.all()
    if len(numbers) <= _FEW:
        storable = [number for number in numbers if "\0" not in number]
        cases = cases.alias(lower=Lower("number")).filter(
            Q(number__in=storable)
            | Q(lower__in=[number.lower() for number in storable])
            | Q(erased_number__in=[number_digest(number) for number in storable])
        )
    rows = list(cases.order_by("-pk").values_list("number", "erased_number", "pk", "revision"))
    exact = {number: Found(pk, revision) for number, _, pk, revision in rows}
    erased = {digest: Found(pk, revision) for _, digest, pk, revision in rows if digest}
    loose = {number.casefold(): found for number, found in exact.items()}

    def find(number: str) -> Found | None:
        found = exact.get(number) or loose.get(number.casefold())
        return erased.get(number_digest(number)) if erased and not found else found

    return {number: found for number in numbers if (found := find(number))}
