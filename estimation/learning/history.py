"""The part of an agency's history that a scorer may learn from, and its held-out period."""

from collections import Counter
from collections.abc import Collection, Sequence

import numpy as np

from estimation.catalogue import BUILT_IN, Catalogue
from estimation.design import Design
from estimation.errors import NotEnoughData
from estimation.features import DAY, MACRO, families, feature_values
from estimation.field_coding import Coding
from estimation.fields import Field
from estimation.learning.recipes import named_affiliates
from estimation.learning.sample import FOLDS, Sample, assign_folds, latest_period
from estimation.macro import Macro, since
from estimation.person import Person, why_not_usable
from estimation.wording import Wording

LEAST_PEOPLE = 100
# This many let every fold, and the held-out period, have both outcomes.
LEAST_FAMILIES_OF_AN_OUTCOME = 2 * FOLDS
SET_ASIDE = "At an affiliate that reports unevenly"


class History:
    def __init__(
        self,
        everyone: Sequence[Person],
        macro: Macro,
        leave_out: Collection[str],
        random: np.random.Generator,
        set_aside: Collection[str] = (),
        fields: Sequence[Field] = (),
        wording: Wording = BUILT_IN.wording,
    ) -> None:
        self.wording = wording
        self.unused = Counter(filter(None, map(why_not_usable, everyone)))
        self.people = [person for person in everyone if not why_not_usable(person)]
        _require_enough(self.people, self.unused, wording)
        comparable = [person for person in self.people if person.affiliate not in set_aside]
        self.ignores_affiliates = False
        try:
            _require_enough(comparable, self.unused, wording)
        except NotEnoughData:
            # The full history still shows who finds work, but affiliates cannot be compared.
            self.ignores_affiliates = True
        else:
            self.unused += Counter({SET_ASIDE: len(self.people) - len(comparable)})
            self.people = comparable
        self.cases = frozenset(person.case for person in self.people)
        self._households = [person for person in everyone if person.case in self.cases]

        codings = (Coding.learn(field, self.people) for field in fields)
        usable = tuple(each for each in codings if any(f.terms for f in each.features()))
        catalogue = Catalogue(usable, wording)
        self.values = feature_values(self.people, macro, catalogue)
        self.design = Design.learn(self.values, leave_out, catalogue)
        used = {name: macro[name] for name in macro if MACRO + name in self.design.features}
        days = [day for p in self.people for day in (p.allocated_on, p.arrived_on) if day]
        self.macro = since(used, min(days)) if used else {}

        family = families(self.people)
        employed = np.array([person.employed for person in self.people], dtype=float)
        latest = latest_period(family, self.values[DAY])
        if latest is not None:
            rarer = min(len(set(family[~latest & (employed == value)])) for value in (0, 1))
            latest = latest if rarer >= LEAST_FAMILIES_OF_AN_OUTCOME else None
        self.held_by_date = latest is not None
        self.held = assign_folds(family, employed, random) == 0 if latest is None else latest
        self.fold = assign_folds(family[~self.held], employed[~self.held], random)

    def sample(self, kind: str) -> Sample:
        named = [] if self.ignores_affiliates else named_affiliates(kind, self._households)
        return Sample.of(self.people, self.values, self.design, named)


def _require_enough(people: Sequence[Person], unused: Counter[str], wording: Wording) -> None:
    count = len(people)
    if count < LEAST_PEOPLE:
        reasons = "; ".join(f"{why.lower()}: {n:,}" for why, n in unused.most_common())
        raise NotEnoughData(
            f"There is too little history to learn from. A scorer needs {LEAST_PEOPLE} people "
            "of working age in free cases, each with an affiliate and a known outcome, and "
            f"this history has {count}." + (f" People not counted ({reasons})." if reasons else "")
        )
    state = wording.outcome or "employed"
    for outcome, words in ((True, state), (False, f"not {state}")):
        found = len({person.case for person in people if person.employed == outcome})
        if found == 0:
            raise NotEnoughData(
                f"All {count:,} known outcomes are the same: nobody is recorded as {words}. "
                "A scorer needs both outcomes to learn from."
            )
        if found < LEAST_FAMILIES_OF_AN_OUTCOME:
            raise NotEnoughData(
                f"There is too little history to learn from. A scorer needs "
                f"{LEAST_FAMILIES_OF_AN_OUTCOME} families in which someone is recorded as "
                f"{words}, and this history has {found}."
            )
