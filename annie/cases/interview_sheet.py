"""The affiliates' profiles, as a family reads them.

Nothing here may read exclusions or scores. Even leaving a place out would tell whoever sees the
sheet that the family must be kept from there.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from annie.affiliates.models import Affiliate
from annie.cases import community
from annie.cases.models import Case
from annie.records.own_fields import OwnField, shown
from annie.vocabulary.countries import country_name

_MOST_LANGUAGES = 6


class Profile(NamedTuple):
    affiliate: Affiliate
    facts: list[tuple[str, str]]


def profiles(case: Case, places: Iterable[Affiliate], fields: Sequence[OwnField]) -> list[Profile]:
    families = community.families_of_same_origin(case)
    spoken = community.own_languages(case)
    country = country_name(case.nationality) if case.nationality else ""

    def facts(place: Affiliate) -> list[tuple[str, str]]:
        found = [
            ("Languages", _languages(spoken, place)),
            ("Works with people from", country * community.serves_nationality(case, place)),
            (f"Families from {country} placed here", str(families.get(place.pk, ""))),
            *shown(fields, place.own_values),
        ]
        return [(label, value) for label, value in found if value]

    return [Profile(place, facts(place)) for place in places]


def _languages(spoken: list[str], place: Affiliate) -> str:
    """A long list would hide the family's own languages, so the rest are only counted."""
    listed = place.languages or ()
    if len(listed) <= _MOST_LANGUAGES:
        return ", ".join(listed)
    if own := community.languages_served(spoken, place):
        return f"{', '.join(own)}, among {len(listed)}"
    return f"{len(listed)}, but not yours" if spoken else ", ".join(listed)
