"""What becomes of the demo's families once they are placed: they travel, and some find work."""

from datetime import date, timedelta
from random import Random

from django.db.models import QuerySet
from django.utils import timezone

from annie.cases.models import Case, Member
from annie.cases.selectors import outcomes_due
from annie.cases.services.outcomes import record_outcomes
from annie.cases.services.travel import record_arrival, set_travel_date
from annie.placements.models import Round, Seat
from annie.scoring.scores import people_in
from annie.scoring.selectors import affiliate_names
from annie.tenancy.actor import Actor
from estimation.synthetic import AFFILIATES, World

TRAVEL_AFTER = (timedelta(weeks=3), timedelta(weeks=5))
# Outcomes that fell due in these last days are left for a visitor to record.
_UNRECORDED_DAYS = 21


def book_travel(officer: Actor, round_: Round, allocated: date) -> None:
    # A date in the next fiscal year would move the cases to a year that has no capacity yet.
    days = [allocated + wait for wait in TRAVEL_AFTER]
    days = [day for day in days if officer.agency.fiscal_year(day) == round_.fiscal_year]
    seats = Seat.objects.filter(round=round_, affiliate__isnull=False).order_by("pk")
    case_ids = list(seats.values_list("case", flat=True))
    for index, day in enumerate(days):
        set_travel_date(actor=officer, case_ids=case_ids[index :: len(days)], day=day)


def record_arrivals(actor: Actor, cases: QuerySet[Case]) -> None:
    due = list(cases.values_list("travel_on", "pk"))
    for day in sorted({day for day, _ in due if day}):
        record_arrival(actor=actor, case_ids=[pk for on, pk in due if on == day], day=day)


def draw_outcomes(actor: Actor, world: World) -> None:
    """Draw the outcomes that are due from each adult's true chance, which no scorer ever sees."""
    cases = Case.objects.filter(pk__in=outcomes_due(-_UNRECORDED_DAYS).values("pk")).order_by("pk")
    if actor.is_affiliate_staff:
        cases = cases.filter(affiliate__in=actor.affiliate_ids)
    adults = [person for person in people_in(cases) if person.working_age]
    if not adults:
        return
    members = Member.objects.filter(case__in=cases).values_list("case", "seq", "pk")
    member_ids = {(str(case_id), seq): pk for case_id, seq, pk in members}
    column = {key: list(AFFILIATES).index(name) for key, name in affiliate_names().items()}
    random = Random(timezone.localdate().toordinal())
    outcomes = {
        member_ids[adult.case, adult.seq]: random.random() < float(chances[column[adult.affiliate]])
        for adult, chances in zip(adults, world.probabilities(adults), strict=True)
    }
    record_outcomes(actor=actor, outcomes=outcomes)
