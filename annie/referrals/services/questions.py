"""An affiliate's question about a family, and the agency's answer."""

from django.utils import timezone

from annie.audit.services import change
from annie.cases.models import Case
from annie.cases.services import common
from annie.common.errors import Refused, Stale
from annie.common.required_text import required_text
from annie.referrals.models import Question
from annie.referrals.selectors import find_family, open_questions
from annie.referrals.services.notifying import notify_affiliates, notify_officers
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission

MOST_OPEN = 10  # Each one notifies every officer.


def ask_question(*, actor: Actor, case: Case, text: str) -> Question:
    with change(actor, Permission.ASK_AGENCY, case) as trail:
        case, text = find_family(case.pk), required_text(text, "Write the question first.")
        if open_questions().filter(case=case).count() >= MOST_OPEN:
            raise Refused(f"{MOST_OPEN} questions about this family still wait.", field="text")
        question = Question.objects.create(
            case=case, affiliate_id=case.affiliate_id or 0, text=text, asked_at=timezone.now()
        )
        common.record_for_cases(
            trail, "question.asked", [case], note=text, affiliate=case.affiliate_id
        )
        notify_officers(trail, "A question waits for your answer.")
        return question


def answer_question(*, actor: Actor, question: Question, text: str) -> None:
    with change(actor, Permission.EDIT_CASES, question) as trail:
        text = required_text(text, "Write the answer first.")
        if not open_questions().filter(pk=question.pk).exists():
            raise Stale("This question has been answered, or the family has left that affiliate.")
        Question.objects.filter(pk=question.pk).update(answer=text, answered_at=timezone.now())
        common.record_for_cases(
            trail, "question.answered", [question.case], note=text, affiliate=question.affiliate_id
        )
        notify_affiliates(trail, [question.affiliate_id], "An answer waits for you.")
