"""The outcomes that an affiliate is asked for about its families."""

from dataclasses import dataclass
from datetime import date

from django.db.models import Exists, OuterRef, QuerySet
from django.utils import timezone

from annie.cases.models import Case
from annie.cases.outcome_kinds import current_outcomes
from annie.cases.people import Person, people_of
from annie.cases.selectors import outcomes_due
from annie.records.outcomes import Outcome, answers_of
from annie.referrals.models import Referral


@dataclass(frozen=True)
class AskedOutcome:
    outcome: Outcome
    due_on: date
    people: list[Person]

    @property
    def answers(self) -> list[dict[str, int | str | None]]:
        members = (person.member for person in self.people)
        return [{"seq": m.seq, "answer": answers_of(m).get(self.outcome.key)} for m in members]

    @property
    def unanswered(self) -> int:
        return sum(each["answer"] is None for each in self.answers)

    @property
    def is_due(self) -> bool:
        return self.due_on <= timezone.localdate()


def referred_outcomes_due() -> QuerySet[Case]:
    """Affiliates are not chased for imported history, or for cases from before referrals."""
    referred = Referral.objects.filter(case=OuterRef("pk"), affiliate=OuterRef("affiliate"))
    return outcomes_due().filter(Exists(referred))


def outcomes_of(case: Case) -> list[AskedOutcome]:
    """Soonest first. There are none before arrival, or if nobody is of working age."""
    if case.arrived_on is None:
        return []
    people = [person for person in people_of(case) if person.has_outcome]
    return [
        AskedOutcome(outcome, outcome.due_on(case.arrived_on), people)
        for outcome in sorted(current_outcomes(), key=lambda each: each.days)
        if people and outcome.is_asked_of(case.arrived_on)
    ]
