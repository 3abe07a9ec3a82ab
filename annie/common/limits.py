"""Limits on input that pages, the API and services all apply."""

from django.db.models import Model

FISCAL_YEARS = range(1975, 2201)
# A date outside these years is a typing mistake, such as 0026 for 2026.
PLAUSIBLE_YEARS = range(1900, 2200)
LONGEST_NOTE = 10_000
MOST_AT_ONCE = 20_000  # The most rows that one bulk action may change.


def max_length(model: type[Model], field: str) -> int:
    """The length of a model's text column, so that no form or serializer repeats it."""
    return int(model._meta.get_field(field).max_length)  # type: ignore[union-attr, arg-type]
