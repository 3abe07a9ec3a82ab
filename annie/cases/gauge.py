"""The geometry of a capacity bar, in percent of its width."""

from dataclasses import dataclass

from annie.cases.ledger import Balance


@dataclass(frozen=True)
class Gauge:
    """Each is the right-hand end of its part, so the parts are drawn over one another."""

    arrived: str
    placed: str
    held: str
    floor: str
    ceiling: str


def gauge(balance: Balance) -> Gauge | None:
    """Bars end a little past their ceiling, so that the marks line up down a table."""
    if not balance.approved or balance.ceiling is None:
        return None
    used = balance.placed + balance.held
    full_width = max(float(balance.approved * balance.max_fill) * 1.12, used)

    def percent(amount: float) -> str:
        return f"{100 * amount / full_width:.2f}%"

    marks = (float(balance.approved * fill) for fill in (balance.min_fill, balance.max_fill))
    return Gauge(
        percent(balance.arrived), percent(balance.placed), percent(used), *map(percent, marks)
    )
