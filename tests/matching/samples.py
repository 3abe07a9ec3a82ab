"""Seeded random problems that mix every kind of rule."""

import random
from collections import Counter

from matching import PEOPLE, Affiliate, Case, CaseScore, Group, Priority, Problem


def random_problem(seed, cases=6, affiliates=3):
    rng = random.Random(seed)

    def sometimes(chance):
        """A rule is either absent from a problem or frequent in it."""
        return chance if rng.random() < 0.45 else 0

    names = [f"A{n}" for n in range(rng.randint(max(1, affiliates - 2), affiliates))]
    count = rng.randint(max(1, cases - 3), cases)
    share = 2.5 * count / len(names)
    seats, lower, average, priced = (sometimes(p) for p in (0.8, 0.5, 0.7, 0.6))
    offices = [
        Affiliate(
            name,
            upper=({PEOPLE: round(share * rng.uniform(0.3, 1.7))} if rng.random() < 0.93 else {})
            | ({"seats": round(share * rng.uniform(0, 0.7))} if rng.random() < seats else {}),
            lower=({PEOPLE: round(share * rng.uniform(0, 0.7))} if rng.random() < lower else {})
            | ({"seats": 1} if rng.random() < lower * seats / 2 else {}),
            min_avg_size=rng.choice([1.5, 2, 7 / 3, 2.5, 3]) if rng.random() < average else None,
            prices={rng.choice([PEOPLE, "seats"]): rng.uniform(-0.2, 0.6)}
            if rng.random() < priced
            else {},
        )
        for name in names
    ]

    unscored, unmet, excluded, tied, urgent, waiting, twin = (
        sometimes(p) for p in (0.15, 0.25, 0.15, 0.2, 0.3, 0.6, 0.4)
    )
    digits = rng.choice([1, 6])  # one digit makes ties common
    families = []
    for n in range(count):
        if families and rng.random() < twin:
            families.append(rng.choice(families).replace(id=f"c{n}", name=""))
            continue
        size = rng.choice([1, 1, 1, 2, 2, 3, 4, 5, 6])
        workers = rng.randint(0, min(size, 2))
        members = {
            name: tuple(round(rng.random(), digits) for _ in range(workers))
            for name in names
            if rng.random() >= unscored
        }
        families.append(
            Case(
                f"c{n}",
                size,
                scores={name: sum(scores) for name, scores in members.items()},
                member_scores=members,
                needs={"seats": rng.randint(0, size - workers)},
                unmet={name: ("Arabic",) for name in names if rng.random() < unmet},
                excluded={name for name in names if rng.random() < excluded},
                tied_to=rng.choice(names) if rng.random() < tied else None,
                urgent=rng.random() < urgent,
                waiting_days=rng.randint(0, 40) if rng.random() < waiting else 0,
            )
        )

    ids = [case.id for case in families]
    linked, locked = sometimes(0.25), sometimes(0.25)
    return Problem(
        families,
        offices,
        cross_references=[(a, rng.choice(ids)) for a in ids if rng.random() < linked],
        locks={a: rng.choice([*names, *names, None]) for a in ids if rng.random() < locked},
        case_score=rng.choice(list(CaseScore)),
        priority=rng.choice(list(Priority)),
    )


def snug_problem(seed, cases=6, affiliates=3):
    """A random problem, changed so that everyone fits, but only just, and one case is tied.

    Capacity that is drawn apart from the cases is nearly always ample or too small. Only in
    between can placing everyone be possible and yet cost employment.
    """
    problem, rng = random_problem(seed, cases, affiliates), random.Random(f"snug {seed}")
    names = [affiliate.id for affiliate in problem.affiliates]
    homes, use = {}, {name: Counter() for name in names}
    for family in problem.cases:
        drawn = homes.setdefault(problem.group(family.id)[0].id, rng.choice(names))
        homes[family.id] = problem.locks.get(family.id) or drawn
        use[homes[family.id]].update(family.needs)

    def at_home(family, tied):
        """The place that is kept for a case is open to it, but is a poor one."""
        home = homes[family.id]
        members = tuple(score / 10 for score in family.member_scores.get(home, ()))
        return family.replace(
            scores={**family.scores, home: sum(members)},
            member_scores={**family.member_scores, home: members},
            unmet={name: unmet for name, unmet in family.unmet.items() if name != home},
            excluded=family.excluded - {home},
            tied_to=home if tied or family.tied_to else None,
        )

    def fitted(office):
        used, kept = use[office.id], rng.random() < 0.25
        return office.replace(
            upper={service: used[service] + (rng.random() < 0.2) for service in office.upper},
            lower={service: min(n, used[service]) for service, n in office.lower.items()},
            min_avg_size=office.min_avg_size if kept else None,
            prices=office.prices if kept else {},
        )

    return problem.replace(
        cases=[at_home(family, tied=n == 0) for n, family in enumerate(problem.cases)],
        affiliates=[fitted(office) for office in problem.affiliates],
    )


def with_groups(problem, seed):
    """Overlapping groups, with floors from easy to impossible."""
    rng = random.Random(f"groups {seed}")
    groups = []
    for column in range(rng.randint(1, 2)):
        drawn = {case.id: rng.choice("aabbc-") for case in problem.cases}
        for name in "abc":
            ids = [case_id for case_id in drawn if drawn[case_id] == name]
            floor, price = rng.choice([0, 0.8, 1, 1, 1, 1.2]), rng.choice([0] * 9 + [0.5])
            groups.append(Group(f"column {column}", name, ids, floor=floor, price=price))
    capacity = {a.id: rng.randint(0, 9) for a in problem.affiliates if rng.random() < 0.5}
    return problem.replace(groups=groups, capacity=capacity)


def with_wishes(problem, seed):
    """Ranks with ties and gaps. In about half the problems some families state none."""
    rng = random.Random(f"wishes {seed}")
    stated = rng.choice([0.6, 1])
    wishes = {
        case.id: {a.id: rng.randint(1, 3) for a in problem.affiliates if rng.random() < 0.7}
        for case in problem.cases
        if rng.random() < stated
    }
    return problem.replace(wishes=wishes, keep=rng.choice([0, 0.6, 0.8, 0.9, 0.98, 1]))


def case(id, size=1, **scores):
    return Case(id, size, scores)


def office(id, people, **rules):
    return Affiliate(id, {PEOPLE: people}, **rules)


def write_folder(path, **changes):
    """A small problem folder. A file that is given as None is left out."""
    files = {
        "cases": "case,size,children\n007,3,1\n7,1,0\n",
        "affiliates": "affiliate,capacity,children\nNorth,100,9\nSouth,5,1\n",
        "scores": "case,South,North\n7,NA,0.4\n007,0.5,0.9\n",
        "compatibility": "case,North,South\n007,0,1\n7,1,\n",
    }
    for name, text in (files | changes).items():
        if text is not None:
            (path / f"{name}.csv").write_bytes(text.encode())
    return path
