from collections.abc import Mapping
from dataclasses import asdict, dataclass
from decimal import Decimal
from typing import Any

from annie.cases.needs import Support
from annie.common.errors import Refused
from annie.tenancy.models import Agency
from matching import CaseScore, Priority

CASE_SCORES = {
    CaseScore.SUM.value: "All adults together (sum)",
    CaseScore.MAX.value: "The adult with the best chance (max)",
    CaseScore.MIN.value: "The adult with the least chance (min)",
    CaseScore.MEAN.value: "The average adult (mean)",
}
PRIORITIES = {
    Priority.PEOPLE.value: "Place as many people as possible, then raise employment",
    Priority.EMPLOYMENT.value: "Raise employment, even if that leaves a family out",
}


@dataclass(frozen=True)
class RoundRules:
    """What a round is solved under. Fills are whole percentages of approved capacity."""

    max_fill: int
    min_fill: int = 0
    supports: tuple[str, ...] = tuple(Support.values)
    min_avg_size: float | None = None
    case_score: str = CaseScore.SUM.value
    priority: str = Priority.PEOPLE.value
    plan_ahead: bool = True
    pacing: bool = False

    @classmethod
    def usual(cls, agency: Agency) -> "RoundRules":
        return cls(max_fill=int(agency.max_fill * 100))

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> "RoundRules":
        return cls(**{**data, "supports": tuple(data["supports"])})

    def to_json(self) -> dict[str, Any]:
        return {**asdict(self), "supports": [s for s in Support.values if s in self.supports]}

    @property
    def upper_share(self) -> Decimal:
        return Decimal(self.max_fill) / 100

    @property
    def lower_share(self) -> Decimal:
        return Decimal(self.min_fill) / 100

    def validate(self, agency: Agency) -> None:
        most = self.usual(agency).max_fill
        if not 1 <= self.max_fill <= most:
            raise Refused(f"Your agency allows from 1% to {most}%.", field="max_fill")
        if not 0 <= self.min_fill <= self.max_fill:
            raise Refused("The least fill cannot be above the most.", field="min_fill")
        if self.min_avg_size is not None and not 1 <= self.min_avg_size <= 20:
            raise Refused("The average case size must be from 1 to 20.", field="min_avg_size")
        if self.pacing and not self.plan_ahead:
            raise Refused("Pacing is part of planning for the year.", field="pacing")
        if self.case_score not in CASE_SCORES or self.priority not in PRIORITIES:
            raise Refused("Annie does not know that case score or priority.")

    def described(self) -> dict[str, str]:
        off = [support.label.lower() for support in Support if support not in self.supports]
        planning = "For the whole year" if self.plan_ahead else "For this round alone"
        planning += ", with pacing" if self.pacing else ""
        return {
            "Planning": planning,
            "Supports": f"Off: {', '.join(off)}" if off else "All on",
            "Most fill": f"{self.max_fill}% of approved capacity",
            "Least fill": f"{self.min_fill}% of approved capacity" if self.min_fill else "None",
            "Least average case size": f"{self.min_avg_size:g}" if self.min_avg_size else "None",
            "Case score": CASE_SCORES[self.case_score],
            "Priority": PRIORITIES[self.priority],
        }

    def changes_from(self, earlier: "RoundRules") -> str:
        before = earlier.described()
        return "; ".join(
            f"{name.lower()} from “{before[name]}” to “{value}”"
            for name, value in self.described().items()
            if value != before[name]
        )
