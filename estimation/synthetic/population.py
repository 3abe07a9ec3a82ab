"""Invented families, shaped to the summary statistics in the paper's appendix A."""

from dataclasses import replace
from datetime import date, timedelta
from random import Random
from statistics import NormalDist

from estimation.person import EDUCATION_GROUPS, ORIGINS, Person
from estimation.synthetic.worlds import AFFILIATES, World

_ORIGIN_SHARES = (0.42, 0.27, 0.25, 0.06)
_SIZE_SHARES = (0.41, 0.12, 0.13, 0.13, 0.09, 0.055, 0.033, 0.018, 0.009, 0.005)
_EDUCATION_SHARES = {
    "Africa": (0.55, 0.33, 0.06, 0.06),
    "Asia": (0.6, 0.31, 0.04, 0.05),
    "Middle East": (0.38, 0.33, 0.1, 0.19),
    "Other": (0.15, 0.38, 0.22, 0.25),
}
_ENGLISH_BY_EDUCATION = (0.15, 0.38, 0.5, 0.7)
# Relatives share luck. Each person's own probability stays exactly the world's.
_FAMILY_CORRELATION = 0.3
_NORMAL = NormalDist()


def population(
    world: World,
    *,
    end: date,
    years: float = 7,
    adults: int = 2500,
    tied_share: float = 0.0,
    seed: int = 0,
    lifelike: bool = False,
) -> list[Person]:
    """Whole families who arrived in the years up to `end`, in order of arrival.

    Families are added until free cases hold `adults` people of working age. Each has been placed
    as an agency might: not at random, for every affiliate favours some regions of origin.

    `lifelike` makes the ages and health of relatives fit each other, for families that people will
    read. The published figures were measured without it.
    """
    if not 0 <= tied_share < 1:
        raise ValueError("The share of tied cases must be at least 0 and below 1.")
    random, habits = Random(f"people {world.seed} {seed}"), Random(f"habits {world.seed}")
    pull = {origin: [habits.uniform(0.35, 1.65) for _ in AFFILIATES] for origin in ORIGINS}
    usual = [
        sum(share * pull[o][index] for o, share in zip(ORIGINS, _ORIGIN_SHARES, strict=True))
        for index in range(len(AFFILIATES))
    ]
    households = []
    while adults > 0:
        origin = random.choices(ORIGINS, _ORIGIN_SHARES)[0]
        weights = [
            s * p / u for s, p, u in zip(AFFILIATES.values(), pull[origin], usual, strict=True)
        ]
        arrived = end - timedelta(days=random.randrange(max(1, round(years * 365.25))))
        household = Person(
            case="",
            free=random.random() >= tied_share,
            allocated_on=arrived - timedelta(days=random.randint(30, 120)),
            arrived_on=arrived,
            affiliate=random.choices(list(AFFILIATES), weights)[0],
            origin=origin,
            urgent=random.random() < 0.08,
        )
        members = _members(household, random, lifelike)
        households.append((arrived, members))
        adults -= sum(member.working_age and member.free for member in members)
    households.sort(key=lambda pair: pair[0])
    people = [
        world.described(replace(member, case=f"SYN{seed}-{number:05}"))
        for number, (_, members) in enumerate(households, start=1)
        for member in members
    ]
    return _with_outcomes(people, world, random)


def _members(household: Person, random: Random, lifelike: bool) -> list[Person]:
    """The principal applicant, any spouse, and then their sons and daughters."""
    size = random.choices(range(1, len(_SIZE_SHARES) + 1), _SIZE_SHARES)[0]
    couple = size > 1 and random.random() < (0.5 if size == 2 else 0.78)
    offspring = size - 1 - couple
    age = min(18 + 3 * min(offspring, 4) + int(random.gammavariate(1.6, 8.0)), 85)
    man = random.random() < (0.8 if couple else 0.15 if offspring else 0.68)
    who = [(age, man)]
    if couple:
        who.append((max(18, age + random.randint(-8, 2) * (1 if man else -1)), not man))
    eldest = min(age - 18, 21)
    ages = [random.randint(max(0, age - 48), max(eldest, age - 42)) for _ in range(offspring)]
    if lifelike and ages:
        who, ages = _fitting_ages(who, ages)
    who += [(years, random.random() < 0.5) for years in sorted(ages, reverse=True)]
    children = sum(years < 18 for years, _ in who)
    family = replace(household, case_size=size, children=children)
    members = [
        replace(
            _person(family, years, male, random),
            seq=seq,
            principal=seq == 1,
            single_parent=seq == 1 and children > 0 and not couple,
        )
        for seq, (years, male) in enumerate(who, start=1)
    ]
    return list(map(_lifelike, members)) if lifelike else members


def _fitting_ages(
    parents: list[tuple[int, bool]], offspring: list[int]
) -> tuple[list[tuple[int, bool]], list[int]]:
    """Raise ages until siblings differ, and each was born to parents of 20 or more.

    No mother was much over 43.
    """
    least = max([0, *(age - 43 for age, man in parents if not man)])
    spaced = []
    for age in sorted(offspring):
        spaced.append(max(age, least))
        least = spaced[-1] + 1
    return [(max(age, spaced[-1] + 20), man) for age, man in parents], spaced


def _lifelike(person: Person) -> Person:
    """The young have few conditions and languages, and an urgent case has a medical cause."""
    age = person.age or 0
    conditions = min(person.conditions or 0, 1 + age // 15)
    conditions = max(conditions, int(bool(person.urgent and person.principal)))
    languages = min(person.languages or 1, 2) if age < 12 else person.languages
    if (conditions, languages) == (person.conditions, person.languages):
        return person
    return replace(person, conditions=conditions, languages=languages)


def _person(family: Person, age: int, man: bool, random: Random) -> Person:
    level = random.choices(range(4), _EDUCATION_SHARES[family.origin])[0] if age >= 18 else 0
    english = age >= 6 and random.random() < _ENGLISH_BY_EDUCATION[level]
    unwell = random.random() < 0.08 + age / 200 + 0.25 * bool(family.urgent)
    return replace(
        family,
        age=age,
        working_age=18 <= age <= 64,
        sex="M" if man else "F",
        education=EDUCATION_GROUPS[level],
        english=english,
        languages=1 + english + (random.choices((0, 1, 2), (6, 3, 1))[0] if age >= 6 else 0),
        conditions=random.choices(range(1, 6), (55, 25, 11, 6, 3))[0] if unwell else 0,
    )


def _with_outcomes(people: list[Person], world: World, random: Random) -> list[Person]:
    truth = world.probabilities(people)
    column = {affiliate: index for index, affiliate in enumerate(AFFILIATES)}
    shared = {case: random.gauss() for case in dict.fromkeys(person.case for person in people)}

    def employed(person: Person, chance: float) -> bool:
        own = random.gauss() * (1 - _FAMILY_CORRELATION) ** 0.5
        return _NORMAL.cdf(shared[person.case] * _FAMILY_CORRELATION**0.5 + own) < chance

    return [
        replace(person, employed=employed(person, float(chances[column[person.affiliate]])))
        if person.working_age
        else person
        for person, chances in zip(people, truth, strict=True)
    ]
