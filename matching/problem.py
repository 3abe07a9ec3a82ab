"""Everything the solver is told: read-only, validated, and storable as plain JSON."""

import dataclasses
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import Any

from matching.frozen import FrozenDict, freeze, set_fields
from matching.groups import Group, lottery_score
from matching.parties import Affiliate, Case, CaseScore, ProblemError, whole_number
from matching.wording import PEOPLE

FORMAT = 1
# A problem that uses these fields is stored in a later format, which older releases refuse.
_LATER_FORMAT = 2
_LATER_FIELDS = ("groups", "capacity", "wishes", "keep")
KEEP = 0.98

Placements = Mapping[str, str | None]


class Priority(StrEnum):
    """Whether placing more people comes before predicted employment.

    `PEOPLE` maximises the people placed, then urgent people, then days waited, then employment.
    `EMPLOYMENT` skips those three goals, but keeps the first where there are prices. Under both,
    people with ties are placed before anything else.
    """

    PEOPLE = "people"
    EMPLOYMENT = "employment"


@dataclass(frozen=True)
class Problem:
    """The cases to place, the affiliates, and the rules between them. It is read-only.

    Parameters
    ----------
    cases
        The cases, each with its own id.
    affiliates
        The affiliates, each with its own id.
    cross_references
        Groups of case ids that must be placed together. Groups that share a case are merged.
    locks
        Fixed placements, by case id. A lock on None holds the case back.
    case_score
        How members' scores combine in the objective.
    priority
        Whether placing more people comes before employment.
    groups
        The groups that are compared with a lottery. Their floors come after the goals about placing
        people, and before employment and wishes. They never make a problem infeasible.
    capacity
        Each affiliate's weight in the lottery, by id: the people approved for it. One that is left
        out weighs its upper bound on people, or all the problem's people if it has none.
    wishes
        The ranks that families give, as `wishes[case id][affiliate id]`: 1 for a first choice, 2
        for a second, and so on. Ties are allowed. A placement at rank r earns 1/r wish points. A
        case without a wish scores no less than if nobody had one, unless it is cross-referenced
        with a case that has.
    keep
        The share of the best expected employment that is kept while wishes are met.

    Raises
    ------
    ProblemError
        If an id or a group appears twice, something names an unknown case or affiliate, or a
        capacity, a rank or `keep` is out of range.
    ValueError
        If `case_score` or `priority` is not one of its choices.
    """

    cases: Sequence[Case]
    affiliates: Sequence[Affiliate]
    _: KW_ONLY
    cross_references: Sequence[Sequence[str]] = ()
    locks: Placements = field(default_factory=FrozenDict)
    case_score: CaseScore = CaseScore.SUM
    priority: Priority = Priority.PEOPLE
    groups: Sequence[Group] = ()
    capacity: Mapping[str, int] = field(default_factory=FrozenDict)
    wishes: Mapping[str, Mapping[str, int]] = field(default_factory=FrozenDict)
    keep: float = KEEP

    def __post_init__(self) -> None:
        set_fields(
            self,
            cases=tuple(self.cases),
            affiliates=tuple(self.affiliates),
            locks=freeze(self.locks),
            case_score=CaseScore(self.case_score),
            priority=Priority(self.priority),
        )
        _require_unique([case.id for case in self.cases], "Case")
        _require_unique([affiliate.id for affiliate in self.affiliates], "Affiliate")
        known = set(self._affiliates)
        for case in self.cases:
            tie = () if case.tied_to is None else (case.tied_to,)
            for named in (case.scores, case.member_scores, case.unmet, case.excluded, tie):
                if not known.issuperset(named):
                    unknown = min(set(named) - known, key=str)
                    raise ProblemError(f"Case {case.name} names an unknown affiliate, {unknown!r}.")
        self.complete(self.locks)
        set_fields(self, cross_references=self._merged(self.cross_references))
        self._settle_groups()
        self._settle_wishes()

    def case(self, case_id: str) -> Case:
        """Look up a case.

        Parameters
        ----------
        case_id
            The case's id.

        Returns
        -------
        Case
            The case.

        Raises
        ------
        ProblemError
            If there is no such case.
        """
        try:
            return self._cases[case_id]
        except KeyError:
            raise ProblemError(f"There is no case {case_id!r} in this problem.") from None

    def affiliate(self, affiliate_id: str) -> Affiliate:
        """Look up an affiliate.

        Parameters
        ----------
        affiliate_id
            The affiliate's id.

        Returns
        -------
        Affiliate
            The affiliate.

        Raises
        ------
        ProblemError
            If there is no such affiliate.
        """
        try:
            return self._affiliates[affiliate_id]
        except KeyError:
            raise ProblemError(f"There is no affiliate {affiliate_id!r} in this problem.") from None

    def group(self, case_id: str) -> tuple[Case, ...]:
        """Find the cases that must be placed together with one case.

        Parameters
        ----------
        case_id
            The case's id.

        Returns
        -------
        tuple[Case, ...]
            The case and all that are cross-referenced with it, in the problem's order.

        Raises
        ------
        ProblemError
            If there is no such case.
        """
        return self._linked.get(case_id) or (self.case(case_id),)

    @cached_property
    def services(self) -> tuple[str, ...]:
        """Every service that is needed, bounded or priced, people first."""
        names = {service for case in self.cases for service in case.needs}
        for affiliate in self.affiliates:
            names.update(affiliate.upper, affiliate.lower, affiliate.prices)
        return (PEOPLE, *sorted(names - {PEOPLE}))

    def value(self, case: Case, affiliate: Affiliate) -> float:
        """What the pair adds to the objective: the case score less the price of its needs."""
        score = case.score(affiliate.id, self.case_score) * self.weights.get(case.id, 1)
        return score - affiliate.cost(case.needs)

    @cached_property
    def weights(self) -> Mapping[str, float]:
        """What a case's score is multiplied by in the objective, if it is in a priced group."""
        weights: dict[str, float] = {}
        for group in self.groups:
            for case_id in group.case_ids if group.price else ():
                weights[case_id] = weights.get(case_id, 1) + group.price
        return FrozenDict(weights)

    def lottery(self, case_id: str) -> float:
        """Compute what a case would score if its affiliate were drawn by lot.

        Parameters
        ----------
        case_id
            The case's id.

        Returns
        -------
        float
            Its mean score over the affiliates that can take it, weighted by `capacity`, or zero if
            there are none. Scores, supports, exclusions and ties decide which can. Locks and the
            room that is left do not.

        Raises
        ------
        ProblemError
            If there is no such case.
        """
        if case_id not in self._lotteries:
            case, linked = self.case(case_id), self.group(case_id)
            self._lotteries[case_id] = lottery_score(case, linked, self._lottery_weights)
        return self._lotteries[case_id]

    def complete(self, placements: Placements) -> dict[str, str | None]:
        """An entry for every case, in order. A case that is not mentioned is unplaced."""
        for case_id, affiliate_id in placements.items():
            self.case(case_id)
            if affiliate_id is not None:
                self.affiliate(affiliate_id)
        return {case.id: placements.get(case.id) for case in self.cases}

    def replace(self, **changes: Any) -> "Problem":
        """Copy the problem with some fields changed.

        Parameters
        ----------
        **changes
            New values, by field name.

        Returns
        -------
        Problem
            The copy.

        Raises
        ------
        ProblemError
            If the changed problem is not valid.
        """
        return dataclasses.replace(self, **changes)

    def to_dict(self) -> dict[str, Any]:
        """Convert the problem for storage.

        Returns
        -------
        dict[str, Any]
            Plain JSON, which `from_dict` reads.
        """
        data = plain(self)
        if self.groups or self.capacity or self.wishes or self.keep != KEEP:
            return {"format": _LATER_FORMAT, **data}
        return {"format": FORMAT, **{k: v for k, v in data.items() if k not in _LATER_FIELDS}}

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Problem":
        """Read a stored problem.

        Parameters
        ----------
        data
            What `to_dict` returned.

        Returns
        -------
        Problem
            The problem.

        Raises
        ------
        ProblemError
            If the data is damaged or in another format.
        """
        require_format(data, "problem", FORMAT, _LATER_FORMAT)
        try:
            later = {}
            if data["format"] == _LATER_FORMAT:
                later = {name: data[name] for name in _LATER_FIELDS}
                later["groups"] = [Group(**group) for group in later["groups"]]
            return cls(
                cases=[Case(**case) for case in data["cases"]],
                affiliates=[Affiliate(**affiliate) for affiliate in data["affiliates"]],
                cross_references=data["cross_references"],
                locks=data["locks"],
                case_score=data["case_score"],
                priority=data["priority"],
                **later,
            )
        except (AttributeError, KeyError, TypeError, ValueError) as error:
            raise ProblemError(f"The stored problem is damaged: {error}") from error

    @cached_property
    def _cases(self) -> dict[str, Case]:
        return {case.id: case for case in self.cases}

    @cached_property
    def _affiliates(self) -> dict[str, Affiliate]:
        return {affiliate.id: affiliate for affiliate in self.affiliates}

    @cached_property
    def _linked(self) -> dict[str, tuple[Case, ...]]:
        groups = [tuple(map(self.case, group)) for group in self.cross_references]
        return {case.id: group for group in groups for case in group}

    @cached_property
    def _lotteries(self) -> dict[str, float]:
        return {}

    @cached_property
    def _lottery_weights(self) -> dict[str, int]:
        everyone = sum(case.size for case in self.cases)
        return {a.id: a.upper.get(PEOPLE, everyone) for a in self.affiliates} | dict(self.capacity)

    def _settle_groups(self) -> None:
        groups = tuple(self.groups)
        _require_unique([f"{group.column!r}: {group.name!r}" for group in groups], "Group")
        for group in groups:
            for case_id in group.case_ids:
                self.case(case_id)
        capacity = {
            place: whole_number(people, self.affiliate(place).name, "the capacity")
            for place, people in self.capacity.items()
        }
        set_fields(self, groups=groups, capacity=FrozenDict(capacity))

    def _settle_wishes(self) -> None:
        if not isinstance(self.keep, int | float) or not 0 <= self.keep <= 1:
            raise ProblemError(f"The share to keep must be from 0 to 1, not {self.keep!r}.")
        wishes = {}
        for case_id, ranks in self.wishes.items():
            owner = f"Case {self.case(case_id).name}"
            if ranks:
                wishes[case_id] = FrozenDict(
                    (
                        place,
                        whole_number(rank, owner, f"its rank of {self.affiliate(place).name}", 1),
                    )
                    for place, rank in ranks.items()
                )
        set_fields(self, wishes=FrozenDict(wishes), keep=float(self.keep))

    def _merged(self, references: Iterable[Iterable[str]]) -> tuple[tuple[str, ...], ...]:
        linked: dict[str, set[str]] = {}
        for reference in references:
            ids = [self.case(case_id).id for case_id in reference]
            group = set(ids).union(*(linked.get(case_id, ()) for case_id in ids))
            linked.update(dict.fromkeys(group, group))
        ordered: dict[int, list[str]] = {}
        for case in self.cases:
            if len(linked.get(case.id, ())) > 1:
                ordered.setdefault(id(linked[case.id]), []).append(case.id)
        return tuple(map(tuple, ordered.values()))


def require_format(data: Mapping[str, Any], what: str, *known: int) -> None:
    if data.get("format") not in known:
        raise ProblemError(
            f"This {what} is stored in format {data.get('format')!r}, "
            f"and this version of Annie reads format {' or '.join(map(str, known))}."
        )


def _require_unique(ids: list[str], kind: str) -> None:
    if len(set(ids)) < len(ids):
        raise ProblemError(f"{kind} {Counter(ids).most_common(1)[0][0]} appears more than once.")


def plain(value: Any) -> Any:
    """The value in the types that JSON has."""
    if isinstance(value, StrEnum):
        return value.value
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, frozenset):
        return sorted(value)
    if isinstance(value, tuple | list):
        return [plain(item) for item in value]
    return {f.name: plain(getattr(value, f.name)) for f in dataclasses.fields(value)}
