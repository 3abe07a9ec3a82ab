"""Proposing a ranking to a family that knows no places, from what matters to it.

A proposal reads no score and stores nothing. It counts only once it is saved as wishes.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from annie.affiliates.models import Affiliate
from annie.cases import community
from annie.cases.eligibility import EligibilityChecker, Kind
from annie.cases.models import Case
from annie.cases.selectors import year_to_spend
from annie.cases.wish_obstacles import lasting_obstacles
from annie.common.formatting import counted
from annie.fields.selectors import own_fields
from annie.records.own_fields import FieldType, Holder, OwnField
from annie.vocabulary.countries import country_name

PLACES_PROPOSED = 5  # Any place that ties with the last of them is proposed too.


class Merit(NamedTuple):
    points: Fraction  # It is above 0, and at most 1.
    reason: str


Merits = Mapping[int, Merit]  # These are by affiliate id. A place that has none is left out.


@dataclass(frozen=True)
class Answer:
    label: str
    merits: Merits


@dataclass(frozen=True)
class Question:
    key: str
    label: str
    answers: Mapping[str, Answer]


class ProposedPlace(NamedTuple):
    affiliate: Affiliate
    rank: int
    reasons: list[str]


def possible_places(case: Case) -> list[Affiliate]:
    """The affiliates that could take the case, if it were free and they had room."""
    checker = EligibilityChecker([case], year_to_spend(case))
    binding = (Kind.TIE, Kind.CROSS_REFERENCE)
    return [
        affiliate
        for pk, affiliate in checker.affiliates.items()
        if all(each.kind in binding for each in lasting_obstacles(checker, case, pk))
    ]


def questions_for(case: Case, places: Sequence[Affiliate]) -> list[Question]:
    """What the family can be asked. An answer that none of the places meets is not offered."""
    questions = [
        *_about_community(case, places),
        _about_region(places),
        *(_about_field(field, places) for field in own_fields(Holder.AFFILIATE)),
    ]
    return [
        Question(each.key, each.label, answers)
        for each in questions
        if (answers := {key: answer for key, answer in each.answers.items() if answer.merits})
    ]


def propose(
    places: Sequence[Affiliate], answers: Iterable[tuple[Answer, int]]
) -> list[ProposedPlace]:
    """Rank the places by their points, given each answer with its weight. Equal points tie."""
    points: dict[int, Fraction] = defaultdict(Fraction)
    reasons = defaultdict(list)
    for answer, weight in sorted(answers, key=lambda each: -each[1]):
        for pk, merit in answer.merits.items():
            points[pk] += weight * merit.points
            reasons[pk].append(merit.reason)
    levels = sorted(set(sorted(points.values(), reverse=True)[:PLACES_PROPOSED]), reverse=True)
    return [
        ProposedPlace(place, rank, reasons[place.pk])
        for rank, level in enumerate(levels, 1)
        for place in places
        if points.get(place.pk) == level
    ]


def _about_community(case: Case, places: Sequence[Affiliate]) -> Iterator[Question]:
    def yes(key: str, label: str, merits: Merits) -> Question:
        return Question(key, label, {"yes": Answer("Yes", merits)})

    languages = community.own_languages(case)
    spoken = {
        place.pk: Merit(Fraction(1), f"Supports {' and '.join(served)}.")
        for place in places
        if (served := community.languages_served(languages, place))
    }
    yield yes("language", f"An affiliate that supports {' or '.join(languages)}", spoken)
    if not case.nationality:
        return
    country = country_name(case.nationality)
    welcome = Merit(Fraction(1), f"Works with people from {country}.")
    serving = {place.pk: welcome for place in places if community.serves_nationality(case, place)}
    yield yes("nationality", f"An affiliate that works with people from {country}", serving)
    placed = community.families_of_same_origin(case)
    counts = {place.pk: placed[place.pk] for place in places if place.pk in placed}
    neighbours = {
        pk: Merit(
            Fraction(count, max(counts.values())),
            f"{counted(count, 'family,families')} from {country} were placed here.",
        )
        for pk, count in counts.items()
    }
    yield yes("families", f"Other families from {country}", neighbours)


def _about_region(places: Sequence[Affiliate]) -> Question:
    regions = sorted({place.region for place in places if place.region})
    answers = {
        region: Answer(
            region,
            {p.pk: Merit(Fraction(1), f"In {region}.") for p in places if p.region == region},
        )
        for region in regions
    }
    return Question("region", "State or region", answers if len(regions) > 1 else {})


def _about_field(field: OwnField, places: Sequence[Affiliate]) -> Question:
    values = {p.pk: p.own_values[field.key] for p in places if field.key in p.own_values}

    def having(wanted: object, label: str) -> Answer:
        merit = Merit(Fraction(1), f"{field.label}: {label}.")
        lists = {pk: each if isinstance(each, list) else [each] for pk, each in values.items()}
        return Answer(label, {pk: merit for pk, each in lists.items() if wanted in each})

    if field.type == FieldType.NUMBER:
        answers = {
            "high": Answer("Larger", _by_position(field, values, 1)),
            "low": Answer("Smaller", _by_position(field, values, -1)),
        }
    elif field.type == FieldType.YES_NO:
        answers = {"yes": having(True, "Yes"), "no": having(False, "No")}
    else:  # A text field has no choices, and so no answers.
        answers = {key: having(key, label) for key, label in field.choice_labels.items()}
    return Question(field.name, field.label, answers)


def _by_position(field: OwnField, values: Mapping[int, float], sign: int) -> Merits:
    """Points follow the order and not the size, or one very large city would flatten the rest."""
    levels = sorted(set(values.values()), key=lambda value: sign * value)
    merits = {}
    for pk, value in values.items():
        if above := levels.index(value):
            beaten = sum(sign * other < sign * value for other in values.values())
            than = f"{'larger' if sign > 0 else 'smaller'} than at {counted(beaten, 'other place')}"
            reason = f"{field.label}: {field.display(value)}, {than}."
            merits[pk] = Merit(Fraction(above, len(levels) - 1), reason)
    return merits
