"""What sentences call the outcome and the host language."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any, Self

ENGLISH = "English"


@dataclass(frozen=True)
class Wording:
    # It completes "they were ...". Empty means employment, which has verbs of its own.
    outcome: str = ""
    language: str = ENGLISH

    def __post_init__(self) -> None:
        if not (isinstance(self.outcome, str) and isinstance(self.language, str) and self.language):
            raise ValueError("The outcome and the host language must be given as text.")

    @property
    def state(self) -> str:
        """Completes "the share ..."."""
        return self.outcome or "in work"

    @property
    def did(self) -> str:
        return self.were("found work")

    def were(self, for_work: str, *, negated: bool = False) -> str:
        """Completes "people ...". `for_work` is what to say when the outcome is employment."""
        return f"were {'not ' * negated}{self.outcome}" if self.outcome else for_work

    def entry(self) -> dict[str, Any]:
        """What a scorer file or a report gains, which is nothing for the usual words."""
        return {} if self == Wording() else {"wording": asdict(self)}

    @classmethod
    def of(cls, stored: Mapping[str, Any]) -> Self:
        """Read the wording of a scorer file or a report."""
        return cls(**stored.get("wording", {}))
