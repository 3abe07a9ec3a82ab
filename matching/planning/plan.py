"""What planning decides for one round: stored with it, and applied before every solve."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from matching.frozen import FrozenDict, freeze, set_fields
from matching.parties import Affiliate, ProblemError
from matching.problem import Problem, plain, require_format
from matching.wording import PEOPLE

FORMAT = 1


class Outlook(StrEnum):
    """How the supply of a service at an affiliate looks for the rest of the year."""

    FULL = "full"
    SCARCE = "scarce"
    PLENTY = "plenty"
    BELOW_FLOOR = "below_floor"


_WORDS = {
    Outlook.FULL: "No places{} are left here this year",
    Outlook.SCARCE: "Places{} here are scarce this year",
    Outlook.PLENTY: "There are plenty of places{} here this year",
    Outlook.BELOW_FLOOR: "More arrivals{} are needed here this year",
}


@dataclass(frozen=True)
class Plan:
    """The prices and limits with which one round is solved. `plan_round` makes it.

    Attributes
    ----------
    prices
        What later families lose when one place is used now, as `prices[affiliate id][service]`. A
        price below zero draws families to an affiliate that may miss its floor.
    outlooks
        Each price as an `Outlook`, under the same keys.
    limits
        The most people that pacing lets an affiliate take in this round, for those that it limits.
    expected_people
        The people who were expected after this round.
    seed
        The seed with which the rest of the year was sampled.
    group_prices
        The share by which a group's scores count for more, so that it meets its floor over the
        year, as `group_prices[column][name]`.
    """

    prices: Mapping[str, Mapping[str, float]] = field(default_factory=FrozenDict)
    outlooks: Mapping[str, Mapping[str, Outlook]] = field(default_factory=FrozenDict)
    limits: Mapping[str, int] = field(default_factory=FrozenDict)
    expected_people: float = 0
    seed: int = 0
    group_prices: Mapping[str, Mapping[str, float]] = field(default_factory=FrozenDict)

    def __post_init__(self) -> None:
        outlooks = {
            place: FrozenDict({service: Outlook(word) for service, word in words.items()})
            for place, words in self.outlooks.items()
        }
        set_fields(
            self,
            prices=FrozenDict({place: freeze(each) for place, each in self.prices.items()}),
            outlooks=FrozenDict(outlooks),
            limits=freeze(self.limits),
            group_prices=FrozenDict({c: freeze(each) for c, each in self.group_prices.items()}),
        )

    def apply(self, problem: Problem) -> Problem:
        """Make the problem to solve: priced, paced, and without the year's lower bounds.

        Each group's floor is replaced by its price, because a floor holds for the year.

        Parameters
        ----------
        problem
            The round's problem. Its locks and cases may have changed since planning, and a new
            affiliate has no price.

        Returns
        -------
        Problem
            A changed copy of the problem.
        """
        groups = [
            group.replace(floor=0, price=self.group_prices.get(group.column, {}).get(group.name, 0))
            for group in problem.groups
        ]
        affiliates = [self._applied(each) for each in problem.affiliates]
        return problem.replace(affiliates=affiliates, groups=groups)

    def outlook(self, affiliate_id: str, service: str = PEOPLE) -> Outlook:
        """Look up the outlook for one service at one affiliate.

        Parameters
        ----------
        affiliate_id
            The affiliate.
        service
            The service.

        Returns
        -------
        Outlook
            The outlook, which is `PLENTY` where the plan has none.
        """
        return self.outlooks.get(affiliate_id, {}).get(service, Outlook.PLENTY)

    def words(self, affiliate_id: str, service: str = PEOPLE) -> str:
        """Put an outlook into words.

        Parameters
        ----------
        affiliate_id
            The affiliate.
        service
            The service.

        Returns
        -------
        str
            Text such as "Places here are scarce this year", without a full stop.
        """
        words = _WORDS[self.outlook(affiliate_id, service)]
        return words.format("" if service == PEOPLE else f" for {service}")

    def replace(self, **changes: Any) -> "Plan":
        """Copy the plan with some fields changed.

        Parameters
        ----------
        **changes
            New values, by field name.

        Returns
        -------
        Plan
            The copy.
        """
        return dataclasses.replace(self, **changes)

    def to_dict(self) -> dict[str, Any]:
        """Convert the plan for storage.

        Returns
        -------
        dict[str, Any]
            Plain JSON, which `from_dict` reads.
        """
        data = {"format": FORMAT, **plain(self)}
        if not self.group_prices:
            del data["group_prices"]
        return data

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Plan":
        """Read a stored plan.

        Parameters
        ----------
        data
            What `to_dict` returned.

        Returns
        -------
        Plan
            The plan.

        Raises
        ------
        ProblemError
            If the data is damaged or in another format.
        """
        require_format(data, "plan", FORMAT)
        try:
            data = {"group_prices": {}, **data}
            return cls(**{each.name: data[each.name] for each in dataclasses.fields(cls)})
        except (AttributeError, KeyError, TypeError, ValueError) as error:
            raise ProblemError(f"The stored plan is damaged: {error}") from error

    def _applied(self, affiliate: Affiliate) -> Affiliate:
        upper = dict(affiliate.upper)
        if (limit := self.limits.get(affiliate.id)) is not None:
            upper[PEOPLE] = min(limit, upper.get(PEOPLE, limit))
        return affiliate.replace(upper=upper, lower={}, prices=self.prices.get(affiliate.id, {}))
