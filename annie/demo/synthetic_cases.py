"""The synthetic population as cases, for the demo and for sample files. No Django.

`people_of` turns these cases back into the very people whose outcomes were drawn, so
`World.probabilities` gives their true chances.
"""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from itertools import groupby
from random import Random

from annie.records.cases import PRINCIPAL, CaseRecord, Condition, Language, MemberRecord
from annie.scoring.people import EDUCATION
from annie.vocabulary.languages import ENGLISH
from estimation import Person
from estimation.synthetic import World, population

OUTCOME_DAYS = 90
# For each region, this lists countries with a sampling weight and languages, the native one first.
_COUNTRIES = {
    "Africa": {
        "COD": (9, ("Swahili", "French", "Kinyarwanda")),
        "SOM": (5, ("Somali", "Swahili", "Arabic")),
        "ERI": (3, ("Tigrinya", "Amharic", "Arabic")),
        "SDN": (2, ("Arabic", "Masalit", "French")),
        "BDI": (1, ("Kirundi", "French", "Swahili")),
    },
    "Asia": {
        "MMR": (5, ("Burmese", "Karen", "Thai")),
        "BTN": (4, ("Nepali", "Hindi", "Dzongkha")),
        "AFG": (3, ("Dari", "Pashto", "Urdu")),
    },
    "Middle East": {
        "IRQ": (5, ("Arabic", "Kurdish", "Turkish")),
        "SYR": (4, ("Arabic", "Kurdish", "Turkish")),
        "IRN": (2, ("Farsi", "Armenian", "Turkish")),
    },
    "Other": {
        "UKR": (3, ("Ukrainian", "Russian", "German")),
        "COL": (1, ("Spanish", "Portuguese", "French")),
    },
}
LANGUAGES = tuple(
    sorted({name for region in _COUNTRIES.values() for _, own in region.values() for name in own})
)
# Each medical condition has a sampling weight, and the least age at which the demo gives it.
CONDITIONS = {
    "Hypertension": (12, 35),
    "Vision impairment": (4, 3),
    "Asthma": (4, 4),
    "Anaemia": (4, 0),
    "Diabetes": (5, 30),
    "Post-traumatic stress": (4, 10),
    "Hearing impairment": (2, 0),
    "Epilepsy": (1, 0),
    "Malnutrition": (1, 0),
    "Heart disease": (2, 0),
    "Uses wheelchair": (1, 6),
}
# These do not make a case urgent.
_STABLE = {"Vision impairment", "Hearing impairment", "Uses wheelchair"}
_LEAST_AGE_FOR = {"Professional": 23, "Graduate School": 25}
# This is the chance that two consecutive free cases from one country are cross-referenced.
_CROSS_REFERENCED = 0.4


def past_cases(
    world: World,
    *,
    end: date,
    years: float = 7,
    adults: int = 2500,
    tied_share: float = 0.25,
    today: date | None = None,
    seed: int = 0,
    lifelike: bool = False,
) -> list[CaseRecord]:
    """Cases that arrived in the years up to `end`, in order. Free ones hold `adults` adults.

    Given `today`, outcomes that would not yet be known are left out.
    """
    people = population(
        world,
        end=end,
        years=years,
        adults=adults,
        tied_share=tied_share,
        seed=seed,
        lifelike=lifelike,
    )
    cases = _cases(people, Random(f"details {seed}"))
    if today is None:
        return cases
    known_until = today - timedelta(days=OUTCOME_DAYS)
    return [c if c.arrived_on and c.arrived_on <= known_until else _unreported(c) for c in cases]


def waiting_cases(
    world: World, *, count: int, allocated_on: date, tied_share: float = 0.15, seed: int = 0
) -> list[CaseRecord]:
    """Cases to place. Only tied ones have an affiliate, and a few pairs must settle together."""
    random = Random(f"waiting {seed}")
    # Few families have more than four adults, so this is more than enough of them.
    people = population(
        world,
        end=allocated_on,
        years=0,
        adults=4 * count + 8,
        tied_share=tied_share,
        seed=~seed,
        lifelike=True,
    )
    cases = [
        replace(
            _unreported(case),
            number=f"SYN{seed}-W{number:04}",
            allocated_on=allocated_on,
            arrived_on=None,
            assurance_due=allocated_on + timedelta(days=14 if case.urgency == "NOR" else 7),
            affiliate="" if case.free else case.affiliate,
        )
        for number, case in enumerate(_cases(people, random)[:count], start=1)
    ]
    for index in range(0, len(cases) - 1, 2):
        first, second = cases[index : index + 2]
        alike = first.members[0].nationality == second.members[0].nationality
        if first.free and second.free and alike and random.random() < _CROSS_REFERENCED:
            cases[index] = replace(first, cross_references=(second.number,))
            cases[index + 1] = replace(second, cross_references=(first.number,))
    return cases


def _unreported(case: CaseRecord) -> CaseRecord:
    return replace(case, members=tuple(replace(member, employed=None) for member in case.members))


def _cases(people: Sequence[Person], random: Random) -> list[CaseRecord]:
    return [_case(list(family), random) for _, family in groupby(people, lambda p: p.case)]


def _case(family: Sequence[Person], random: Random) -> CaseRecord:
    first = family[0]
    countries = _COUNTRIES[first.origin]
    country = random.choices(list(countries), [weight for weight, _ in countries.values()])[0]
    # Birthdays fall in one season, so that siblings whose ages differ are ten months apart or more.
    # They also come before the allocation, so that every infant was born by then.
    season = random.randint(125, 300)
    return CaseRecord(
        number=first.case,
        members=tuple(_member(person, first, country, season, random) for person in family),
        pool="Free" if first.free else "U.S. Tie",
        free=first.free,
        urgency="MED" if first.urgent else "NOR",
        allocated_on=first.allocated_on,
        arrived_on=first.arrived_on,
        affiliate=first.affiliate,
    )


def _member(
    person: Person, applicant: Person, country: str, season: int, random: Random
) -> MemberRecord:
    assert person.arrived_on is not None
    assert person.age is not None
    since_birthday = season + random.randint(0, 60) if person.seq > 1 else random.randint(3, 360)
    born = person.arrived_on - timedelta(days=person.age * 365.25 + since_birthday)
    education = _education(person.education, person.age, random)
    return MemberRecord(
        seq=person.seq,
        relationship=_relationship(person, applicant),
        sex=person.sex,
        nationality=country,
        birth_date=born,
        english=person.english,
        education=education,
        languages=_languages(person, country, education),
        conditions=_conditions(person, random),
        employed=person.employed,
    )


def _education(group: str, age: int, random: Random) -> str:
    levels = EDUCATION[group]
    if age < 18:
        return levels[sum(age >= start for start in (5, 7, 12))]
    reached = [level for level in levels if age >= _LEAST_AGE_FOR.get(level, 0)]
    return random.choice([level for level in reached if level != "Kindergarten"])


def _languages(person: Person, country: str, education: str) -> tuple[Language, ...]:
    age = person.age or 0
    native, *others = _COUNTRIES[person.origin][country][1]
    learned = others[: (person.languages or 1) - 1 - bool(person.english)]
    learned += [ENGLISH] if person.english else []
    # An infant has the family's language, and nothing is recorded of how well it speaks.
    speech = "" if age < 2 else "Some" if age < 5 else "Good"
    literacy = {"NONE": "None", "Kindergarten": "None", "Primary": "Some"}.get(education, "Good")
    reading = "Some" if literacy == "Good" else "None"
    return (
        Language(native, native=True, speak=speech, read=literacy, write=literacy),
        *(Language(name, speak="Some", read=reading, write="None") for name in learned),
    )


def _relationship(person: Person, applicant: Person) -> str:
    if person.principal:
        return PRINCIPAL
    # Sons and daughters are at least eighteen years younger than the applicant; spouses are not.
    spouse = (applicant.age or 0) - (person.age or 0) < 18
    return {"M": ("SO", "HU"), "F": ("DA", "WI")}[person.sex][spouse]


def _conditions(person: Person, random: Random) -> tuple[Condition, ...]:
    weights = {name: w for name, (w, least) in CONDITIONS.items() if (person.age or 0) >= least}
    conditions: list[Condition] = []
    while weights and len(conditions) < (person.conditions or 0):
        urgent = person.urgent and person.principal and not conditions
        names = [name for name in weights if not (urgent and name in _STABLE)]
        name = random.choices(names, [weights[name] for name in names])[0]
        conditions.append(Condition(name, "Urgent" if urgent else "Ongoing"))
        del weights[name]
    return tuple(sorted(conditions, key=lambda each: each.name))
