"""Each affiliate's use of its year, and where the year is heading."""

from dataclasses import dataclass

from annie.affiliates.models import PEOPLE, Affiliate, Service
from annie.cases.ledger import Balance, ledger
from annie.placements.year import own_forecast, share_gone, still_expected
from annie.reports.display.charts import across
from annie.reports.display.tables import Column, Table
from annie.ui.templatetags.ui import percent
from matching.planning import forecast

# Of approved capacity. A bar that would be longer is cut here.
_BAR_END = 1.5


@dataclass(frozen=True)
class Use:
    affiliate: Affiliate
    balance: Balance
    to_come: int
    ended: bool

    @property
    def projected(self) -> int:
        return _taken(self.balance) + self.to_come

    @property
    def projected_share(self) -> float | None:
        return self.projected / self.balance.approved if self.balance.approved else None

    @property
    def standing(self) -> tuple[str, str]:
        """A tone, and words."""
        balance = self.balance
        most, least = percent(float(balance.max_fill)), percent(float(balance.min_fill))
        if not balance.approved:
            return "warn", "No approved capacity"
        if balance.over:
            return "bad", f"{balance.over:,} over {most}"
        if self.projected > (balance.ceiling or 0):
            return "warn", f"May reach {most} early"
        if (short := balance.floor - self.projected) > 0:
            return "warn", f"{'Ended' if self.ended else 'May end'} {short:,} short of {least}"
        return "good", "In the band" if self.ended else "On course"

    @property
    def bar(self) -> dict[str, str] | None:
        balance = self.balance
        if not balance.approved:
            return None
        end = max(_BAR_END, float(balance.max_fill) * 1.2)
        shares = {
            "taken": _taken(balance) / balance.approved,
            "projected": self.projected / balance.approved,
            "floor": float(balance.min_fill),
            "ceiling": float(balance.max_fill),
            "band": float(balance.max_fill - balance.min_fill),
        }
        return {name: across(min(1, share / end)) for name, share in shares.items()}


@dataclass(frozen=True)
class Outlook:
    uses: list[Use]
    gone: float
    approved: int
    placed: int
    arrived: int
    held: int
    own_forecast: int | None
    rounds_expect: int
    projected: int

    @property
    def ended(self) -> bool:
        return self.gone == 1

    @property
    def taken(self) -> int:
        return self.placed + self.held

    @property
    def placed_share(self) -> float | None:
        return self.placed / self.approved if self.approved else None

    @property
    def projected_share(self) -> float | None:
        return self.projected / self.approved if self.approved else None

    @property
    def at_this_pace(self) -> int | None:
        return round(self.arrived / self.gone) if self.gone else None

    @property
    def off_course(self) -> int:
        return sum(use.standing[0] != "good" for use in self.uses)

    @property
    def table(self) -> Table:
        columns = [
            Column("Affiliate", "text"),
            *map(Column, ("Approved", "Placed", "Of them arrived", "Held by rounds", "Projected")),
            Column("Projected, of approved", "share"),
            Column("Standing", "text"),
        ]
        rows = [
            (
                *(use.affiliate.name, use.balance.approved, use.balance.placed),
                *(use.balance.arrived, use.balance.held),
                *(use.projected, use.projected_share, use.standing[1]),
            )
            for use in self.uses
        ]
        return Table("capacity", "Use of capacity", columns, rows)


def outlook(year: int) -> Outlook:
    """The people still expected are shared out by each affiliate's own pace and capacity.

    Without a forecast the total follows arrivals, because placements run weeks ahead of the
    calendar and would overstate the pace.
    """
    affiliates, gone = list(Affiliate.objects.all()), share_gone(year)
    balances = ledger(year, affiliates, [Service(name=PEOPLE)])
    people = {each: balances[each.pk][PEOPLE] for each in affiliates}
    people = {each: b for each, b in people.items() if b.approved or _taken(b)}
    approved = sum(b.approved or 0 for b in people.values())
    taken = sum(map(_taken, people.values()))
    arrived, own = sum(b.arrived for b in people.values()), own_forecast(year)
    total = arrived + forecast(approved, arrived, gone) if own is None else own
    expected = max(0, total - taken) if gone < 1 else 0
    # Scaled up, since `forecast` rounds to whole people.
    paces = [
        forecast(1000 * (b.approved or 0), 1000 * _taken(b), gone) * each.takes_cases
        for each, b in people.items()
    ]
    shares = _shared_out(expected, paces)
    return Outlook(
        uses=[Use(*pair, n, gone == 1) for pair, n in zip(people.items(), shares, strict=True)],
        gone=gone,
        approved=approved,
        placed=sum(b.placed for b in people.values()),
        arrived=arrived,
        held=sum(b.held for b in people.values()),
        own_forecast=own,
        rounds_expect=taken + still_expected(year, capacity=approved, so_far=taken),
        projected=taken + expected,
    )


def _taken(balance: Balance) -> int:
    return balance.placed + balance.held


def _shared_out(people: int, weights: list[int]) -> list[int]:
    """By largest remainder, so that the rows add up to the total."""
    whole = sum(weights)
    if not whole:
        return [0] * len(weights)
    shares = [people * weight // whole for weight in weights]
    order = sorted(range(len(weights)), key=lambda at: -(people * weights[at] % whole))
    for at in order[: people - sum(shares)]:
        shares[at] += 1
    return shares
