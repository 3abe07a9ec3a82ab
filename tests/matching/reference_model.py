"""The model of docs/matching.md, stated a second time for SciPy. It imports nothing from Annie.

It reads a problem's JSON, and has one variable for every case and affiliate, locked or not. So it
shares none of the solver's groups, shortcuts or order of work, and cannot share their mistakes.
"""

from fractions import Fraction
from statistics import fmean

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_array

CASE_SCORES = {"max": max, "min": min, "mean": fmean}


class ReferenceModel:
    """A placement is a table of zeros and ones, by case and affiliate.

    A row is `(coefficients, least, most)`, and a goal is a table of coefficients.
    """

    def __init__(self, data):
        self.data, self.cases, self.locks = data, data["cases"], data["locks"]
        self.affiliates = data["affiliates"]
        self.ids = [affiliate["id"] for affiliate in self.affiliates]
        self.locked = self.table(lambda c, a: self.locks.get(c["id"]) == a["id"])
        self.allowed = self.table(self._may_go)
        self.rows = [*self._case_rows(), *self._service_rows()]
        self.goals = dict(self._goals())
        self.averages = dict(self._averages())
        self.floors = list(self._floors())
        wishes = data.get("wishes", {})
        self.points = self.table(lambda c, a: 1 / wishes.get(c["id"], {}).get(a["id"], np.inf))

    def table(self, entry):
        return np.array([[entry(c, a) for a in self.affiliates] for c in self.cases], dtype=float)

    def read(self, placements):
        return self.table(lambda c, a: placements[c["id"]] == a["id"])

    def best(self, goal, rows):
        """The most that the goal can reach under the rules and these rows, or None."""
        tables, least, most = zip(*self.rows, *rows, strict=True)
        result = milp(
            -goal.ravel(),
            integrality=1,
            bounds=Bounds(self.locked.ravel(), self.allowed.ravel()),
            constraints=LinearConstraint(csr_array([t.ravel() for t in tables]), least, most),
            options={"mip_rel_gap": 0},
        )
        assert result.status in (0, 2), result.message
        return None if result.status == 2 else float(goal.ravel() @ np.rint(result.x))

    def shares(self, placed):
        """Each group's share of its floor, up to 1."""
        return [min((floor * placed).sum(), 1) for floor in self.floors]

    def floor_rows(self, shares):
        return [(f, share - 1e-7, np.inf) for f, share in zip(self.floors, shares, strict=True)]

    def wish_rows(self, baseline):
        """What wishes must keep of the placement that is best without them."""
        goal, rows = self.goals["employment"], []
        spare = (1 - self.data["keep"]) * (self.table(self._score) * baseline).sum()
        rows.append((goal, (goal * baseline).sum() - spare - 1e-7, np.inf))
        scores = self.table(lambda c, a: c["scores"].get(a["id"], 0))
        wishing = self.data["wishes"].keys() - self.locks.keys()
        for row, case in enumerate(self.cases):
            if baseline[row].any() and not any(c["id"] in wishing for c in self._group(case)):
                no_worse = np.zeros_like(baseline)
                no_worse[row] = scores[row] >= scores[row] @ baseline[row]
                rows.append((no_worse, 1, 1))
        return rows

    def keeps(self, placed, rows):
        in_range = all(low <= (t * placed).sum() <= high for t, low, high in [*self.rows, *rows])
        return in_range and (self.locked <= placed).all() and (placed <= self.allowed).all()

    def below_average(self, placed):
        return {place for place, spare in self.averages.items() if (spare * placed).sum() < 0}

    def average_rows(self, excused):
        """At an excused affiliate, the newcomers must meet the average among themselves."""
        return [
            (spare * (1 - self.locked) if place in excused else spare, 0, np.inf)
            for place, spare in self.averages.items()
        ]

    def least_excused(self):
        """The affiliates whose locks cannot be made up for, or None if there is no answer."""

        def possible(excused):
            return self.best(0 * self.locked, self.average_rows(excused)) is not None

        excused = self.below_average(self.locked)
        if not possible(excused):
            return None
        for place in self.ids:
            if place in excused and possible(excused - {place}):
                excused.remove(place)
        return excused

    def _group(self, case):
        ids = next((ids for ids in self.data["cross_references"] if case["id"] in ids), None)
        return [other for other in self.cases if other["id"] in ids] if ids else [case]

    def _may_go(self, case, affiliate):
        place, group = affiliate["id"], self._group(case)
        if case["id"] in self.locks:
            return self.locks[case["id"]] == place
        anchors = [self.locks[other["id"]] for other in group if other["id"] in self.locks]
        return (
            place in case["scores"]
            and place not in case["excluded"]
            and case["tied_to"] in (None, place)
            and (place not in case["unmet"] or any(other["tied_to"] == place for other in group))
            and (not anchors or place in anchors)
        )

    def _case_rows(self):
        for row in range(len(self.cases)):
            once = np.zeros_like(self.locked)
            once[row] = 1
            yield once, 0, 1
        for ids in self.data["cross_references"]:
            free = [n for n, c in enumerate(self.cases) if c["id"] in set(ids) - set(self.locks)]
            for row in free[1:]:
                for column in range(len(self.ids)):
                    together = np.zeros_like(self.locked)
                    together[free[0], column], together[row, column] = 1, -1
                    yield together, 0, 0

    def _at(self, column, amounts):
        table = np.zeros_like(self.locked)
        table[:, column] = amounts
        return table

    def _service_rows(self):
        for column, affiliate in enumerate(self.affiliates):
            for service in sorted({*affiliate["upper"], *affiliate["lower"]}):
                use = self._at(column, [case["needs"].get(service, 0) for case in self.cases])
                most = max(affiliate["upper"].get(service, np.inf), (use * self.locked).sum())
                yield use, -np.inf, most
                yield use, affiliate["lower"].get(service, 0), np.inf

    def _averages(self):
        for column, affiliate in enumerate(self.affiliates):
            if affiliate["min_avg_size"]:
                least = Fraction(affiliate["min_avg_size"]).limit_denominator(100)
                spare = [case["size"] * least.denominator - least.numerator for case in self.cases]
                yield affiliate["id"], self._at(column, spare)

    def _goals(self):
        def has_first_call(case):
            return any(c["tied_to"] or c["id"] in self.locks for c in self._group(case))

        people_first = self.data["priority"] == "people"
        yield "tied_people", self.table(lambda c, _: c["size"] * has_first_call(c))
        if people_first or any(any(a["prices"].values()) for a in self.affiliates):
            yield "people", self.table(lambda c, _: c["size"])
        if people_first:
            yield "urgent_people", self.table(lambda c, _: c["size"] * c["urgent"])
            yield "days_waited", self.table(lambda c, _: c["size"] * c["waiting_days"])
        yield "employment", self.table(self._value)

    def _floors(self):
        for group in self.data.get("groups", ()):
            inside = np.array([case["id"] in group["case_ids"] for case in self.cases])
            if floor := group["floor"] * (inside @ [self._lottery(case) for case in self.cases]):
                scores = self.table(lambda c, a: c["scores"].get(a["id"], 0))
                yield scores * inside[:, None] / floor

    def _lottery(self, case):
        ties = [other["tied_to"] for other in self._group(case) if other["tied_to"]]
        everyone, tickets = sum(each["size"] for each in self.cases), []
        for affiliate in self.affiliates:
            place = affiliate["id"]
            supported = all(tie == place for tie in ties) if ties else place not in case["unmet"]
            if supported and place in case["scores"] and place not in case["excluded"]:
                room = self.data["capacity"].get(place, affiliate["upper"].get("people", everyone))
                tickets += [case["scores"][place]] * room
        return fmean(tickets or [0])

    def _value(self, case, affiliate):
        groups = self.data.get("groups", ())
        weight = 1 + sum(group["price"] for group in groups if case["id"] in group["case_ids"])
        cost = sum(case["needs"].get(s, 0) * p for s, p in affiliate["prices"].items())
        return weight * self._score(case, affiliate) - cost

    def _score(self, case, affiliate):
        score = case["scores"].get(affiliate["id"], 0)
        members = case["member_scores"].get(affiliate["id"])
        if members and self.data["case_score"] != "sum":
            score = CASE_SCORES[self.data["case_score"]](members)
        return score
