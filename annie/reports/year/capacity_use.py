"""Each affiliate's use of its year, and where the year is heading."""

from dataclasses import dataclass

from annie.common.formatting import percent
from annie.placements.projection import AffiliateYear, YearStatus, project_year
from annie.placements.year import estimate_to_come, own_forecast, share_gone
from annie.reports.display.charts import css_percent
from annie.reports.display.tables import Column, Table

# A bar is cut off at this multiple of approved capacity.
_BAR_END = 1.5
# An agency's forecast is questioned when the people to come may be this many times more or fewer,
# and the difference is also this share of the forecast.
_FAR_OFF, _WORTH_SAYING = 1.5, 0.1


@dataclass(frozen=True)
class CapacityUse(AffiliateYear):
    """An affiliate's projected year, as the report words and draws it."""

    ended: bool

    @property
    def projected_share(self) -> float | None:
        return self.projected / self.balance.approved if self.balance.approved else None

    @property
    def verdict(self) -> tuple[str, str]:
        """The affiliate's standing, as a CSS tone and a label."""
        balance = self.balance
        most, least = percent(float(balance.max_fill)), percent(float(balance.min_fill))
        match self.standing:
            case YearStatus.NO_CAPACITY:
                return "warn", "No approved capacity"
            case YearStatus.OVER if balance.over:
                return "bad", f"{balance.over:,} over {most}"
            case YearStatus.OVER:
                return "warn", f"Rounds hold {-(balance.remaining or 0):,} over {most}"
            case YearStatus.SHORT:
                short = balance.floor - self.projected
                return "warn", f"{'Ended' if self.ended else 'May end'} {short:,} short of {least}"
            case YearStatus.SCARCE:
                return "info", f"Scarce: may reach {most}"
            case YearStatus.FULL if not self.ended:
                return "info", "Full"
        return "good", "In the band" if self.ended else "On course"

    @property
    def scarcity(self) -> str:
        return f"Scarce: {', '.join(self.scarce_services).lower()}" if self.scarce_services else ""

    @property
    def bar(self) -> dict[str, str] | None:
        balance = self.balance
        if not balance.approved:
            return None
        end = max(_BAR_END, float(balance.max_fill) * 1.2)
        shares = {
            "taken": self.taken / balance.approved,
            "projected": self.projected / balance.approved,
            "floor": float(balance.min_fill),
            "ceiling": float(balance.max_fill),
            "band": float(balance.max_fill - balance.min_fill),
        }
        return {name: css_percent(min(1, share / end)) for name, share in shares.items()}


@dataclass(frozen=True)
class Outlook:
    uses: list[CapacityUse]
    gone: float
    approved: int
    placed: int
    arrived: int
    held: int
    own_forecast: int | None
    expected: int
    projected: int
    by_recent_arrivals: int | None  # The year's total, where it contradicts the own forecast.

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
        return sum(use.verdict[0] in ("warn", "bad") for use in self.uses)

    @property
    def without_a_place(self) -> int:
        return 0 if self.ended else max(0, self.expected - self.projected)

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
                *(use.projected, use.projected_share),
                ". ".join(filter(None, (use.verdict[1], use.scarcity))),
            )
            for use in self.uses
        ]
        return Table("capacity", "Use of capacity", columns, rows)


def outlook(year: int) -> Outlook:
    projection, gone = project_year(year), share_gone(year)
    uses = [
        CapacityUse(**vars(each), ended=gone == 1)
        for each in projection.affiliates.values()
        if each.balance.approved or each.taken
    ]
    own, taken = own_forecast(year), sum(use.taken for use in uses)
    return Outlook(
        uses=uses,
        gone=gone,
        approved=sum(use.balance.approved or 0 for use in uses),
        placed=sum(use.balance.placed for use in uses),
        arrived=sum(use.balance.arrived for use in uses),
        held=sum(use.balance.held for use in uses),
        own_forecast=own,
        expected=projection.expected,
        projected=sum(use.projected for use in uses),
        by_recent_arrivals=None if own is None else _contradiction(year, own, taken),
    )


def _contradiction(year: int, own: int, taken: int) -> int | None:
    """The total that arrivals point to, starting from the agency's figure, if it is far from it."""
    estimate = estimate_to_come(year, year_total=own, so_far=taken)
    fewer, more = sorted((estimate, max(0, own - taken)))
    far = more > _FAR_OFF * fewer and more - fewer > _WORTH_SAYING * own
    return taken + estimate if far else None
