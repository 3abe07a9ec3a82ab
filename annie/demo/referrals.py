"""The demo's last month, in which affiliates answer, flights are booked and families settle."""

from dataclasses import dataclass
from datetime import date, time, timedelta

from django.db.models import Count, QuerySet
from django.utils import timezone

from annie.accounts.services.notifications import mark_read
from annie.affiliates.models import Affiliate
from annie.cases.eligibility import EligibilityChecker
from annie.cases.models import Case
from annie.cases.selectors import arrivals_to_confirm, year_to_spend
from annie.cases.services.flights import record_travel
from annie.cases.services.transferring import transfer_case
from annie.demo import arrivals
from annie.demo.accounts import add_affiliate_staff
from annie.demo.clock import Clock
from annie.referrals.checklist_models import Task
from annie.referrals.checklists import tasks_due
from annie.referrals.models import Referral
from annie.referrals.selectors import families, unanswered
from annie.referrals.services.answering import accept_referral, decline_referral
from annie.referrals.services.checklists import set_task_state
from annie.referrals.services.proposals import propose_change
from annie.referrals.services.questions import answer_question, ask_question
from annie.tenancy.actor import Actor

WEEKS = 4
_DECLINES = [
    (Referral.Reason.HOUSING, "Our landlord has withdrawn the only home of that size."),
    (Referral.Reason.STAFFING, "Our caseworker is on leave in the week that they would arrive."),
]
# The airline and the airports are made up.
_AIRPORTS = ("Northfield International", "Lakeside Regional", "Eastgate International")


@dataclass
class ReferralSimulation:
    """One affiliate's staff sign in, and the officer records the work of all the others."""

    officer: Actor
    staff: Actor
    affiliate: Affiliate
    clock: Clock
    today: date
    day: date  # The last day that has been acted out.
    declines: int = 0

    @classmethod
    def begin(cls, officer: Actor, clock: Clock, today: date) -> "ReferralSimulation":
        """Give staff to the busiest of the affiliates that support every need."""
        coming = dict(_coming().order_by().values_list("affiliate").annotate(Count("pk")))
        able = (each for each in Affiliate.objects.order_by("pk") if each.languages is None)
        affiliate = max(able, key=lambda each: coming.get(each.pk, 0))
        staff = add_affiliate_staff(officer.agency, affiliate)
        return cls(officer, staff, affiliate, clock, today, timezone.localdate())

    def work_until(self, end: date) -> None:
        """Act out each day up to `end`, and leave the clock on that day."""
        # The keys count days before today.
        events = {
            25: [self._transfer_in],
            10: [self._transfer_in, self._ask_and_answer],
            4: [self._propose],
            3: [lambda: mark_read(actor=self.staff)],
            2: [self._move_a_flight],
        }
        while (day := self.day + timedelta(days=1)) <= end:
            self.day = day
            self.clock.go_to(day)
            self._answer()
            self._settle()
            if day.weekday() == 4:
                self._book_flights()
            for event in events.get((self.today - day).days, []):
                self.clock.wait(40)
                event()

    def finish(self) -> None:
        """Leave the staff a new referral to answer, and the officer a question."""
        self._transfer_in()
        self._ask()

    def _actor_at(self, affiliate_id: int | None) -> Actor:
        return self.staff if affiliate_id == self.affiliate.pk else self.officer

    def _answer(self) -> None:
        """Answers take one to four days. The latest referrals are left for a visitor."""
        for referral in unanswered().select_related("case"):
            sent_on, case = timezone.localdate(referral.sent_at), referral.case
            age = (self.today - sent_on).days
            neglected = age < 14 or (age < 21 and referral.pk % 6 == 0)
            if neglected or (self.day - sent_on).days <= referral.pk % 4:
                continue
            actor = self._actor_at(referral.affiliate_id)
            # The first of the month's two rounds is over 21 days old, and each has one decline.
            # No family is declined twice, so the first has been placed again.
            in_turn = self.declines <= (age < 21) and (self.day - sent_on).days < 7
            declinable = in_turn and case.free and not case.group and actor is self.officer
            if declinable and not case.referrals.filter(state=Referral.State.DECLINED).exists():
                reason, note = _DECLINES[self.declines]
                decline_referral(actor=actor, referral=referral, reason=reason, note=note)
                self.declines += 1
            else:
                accept_referral(actor=actor, referral=referral)

    def _settle(self) -> None:
        own = arrivals_to_confirm().filter(affiliate=self.affiliate)
        arrivals.record_arrivals(self.staff, own)
        arrivals.record_arrivals(self.officer, arrivals_to_confirm())
        recent = self.today - timedelta(days=7)
        for task in tasks_due(0):
            slow = task.affiliate_id == self.affiliate.pk or task.pk % 6 == 0
            if not (slow and vars(task)["due_on"] > recent):
                actor = self._actor_at(task.affiliate_id)
                set_task_state(actor=actor, task=task, state=Task.State.DONE)

    def _book_flights(self) -> None:
        """Spread the accepted families over the days that follow their travel date."""
        accepted = _coming().filter(referrals__state=Referral.State.ACCEPTED, flight="")
        travel = {}
        for index, case in enumerate(accepted.exclude(travel_on=None)):
            later = (case.travel_on or self.day) + timedelta(days=index * 3 % 10)
            travel[case.pk] = {
                **self._day_in_its_year(case, later),
                "flight": f"XX{200 + case.pk % 700}",
                "airport": _AIRPORTS[(case.affiliate_id or 0) % len(_AIRPORTS)],
                "time": time(11 + index % 10, index * 25 % 60),
            }
        if travel:
            record_travel(actor=self.officer, travel=travel)

    def _move_a_flight(self) -> None:
        """It now lands tomorrow, which makes getting the home ready overdue."""
        flying = _coming().exclude(flight="")
        if case := flying.filter(affiliate=self.affiliate).last() or flying.last():
            day = self._day_in_its_year(case, self.today + timedelta(days=1))
            record_travel(actor=self.officer, travel={case.pk: {**day, "time": time(21, 40)}})

    def _day_in_its_year(self, case: Case, day: date) -> dict[str, date]:
        """A date in another fiscal year would spend capacity that may not be there."""
        return {"day": day} if self.officer.agency.fiscal_year(day) == case.fiscal_year else {}

    def _transfer_in(self) -> None:
        """A transfer refers the case anew, so the staff have referrals of different ages."""
        movable = _coming().filter(free=True, group=None).exclude(referrals__state="declined")
        today = timezone.localdate()
        others = movable.exclude(affiliate=self.affiliate).exclude(travel_on__lt=today)
        # A family that travels within a week is moved only if no other can be.
        for case in sorted(others, key=lambda each: ((each.travel_on or today) - today).days < 8):
            checker = EligibilityChecker([case], year_to_spend(case))
            if not checker.check(self.affiliate.pk, [case]).obstacles:
                note = "A sponsor group there is ready for this family."
                transfer_case(actor=self.officer, case=case, to=self.affiliate, note=note)
                return

    def _ask_and_answer(self) -> None:
        if case := _coming().filter(affiliate=self.affiliate).first():
            text = "The home that we have in mind is up two flights of stairs. Would that suit?"
            question = ask_question(actor=self.staff, case=case, text=text)
            self.clock.wait(150)
            answer_question(actor=self.officer, question=question, text="Yes, stairs are fine.")

    def _propose(self) -> None:
        reason = "Our only five-bedroom house has been sold, and we have not found another."
        facts = {"large_families": False}
        propose_change(actor=self.staff, affiliate=self.affiliate, facts=facts, reason=reason)

    def _ask(self) -> None:
        if referral := unanswered().filter(affiliate=self.affiliate).last():
            text = "Will they need an interpreter at the airport?"
            ask_question(actor=self.staff, case=referral.case, text=text)


def _coming() -> QuerySet[Case]:
    return families().filter(status=Case.Status.PLACED).order_by("pk")
