"""Recording and answering an objection. Neither moves the case: a transfer does that."""

from django.utils import timezone

from annie.audit.services import Trail, change
from annie.cases.models import Case
from annie.cases.services import common
from annie.common.errors import Stale
from annie.common.required_text import required_text
from annie.placements.objections.models import Objection
from annie.placements.objections.selectors import unanswered_objections
from annie.placements.reasons.for_family import has_place
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission


def record_objection(*, actor: Actor, case: Case, text: str) -> Objection:
    with change(actor, Permission.EDIT_CASES, case) as trail:
        case, text = (
            common.reload_case(case),
            required_text(text, "Write what the family said first."),
        )
        if not has_place(case):
            raise Stale(f"Case {case} has no approved place to object to.")
        # A form that is sent twice must not make two objections.
        if same := unanswered_objections().filter(case=case, text=text).first():
            trail.nothing_changed()
            return same
        objection = Objection.objects.create(
            case=case, affiliate_id=case.affiliate_id or 0, text=text
        )
        _record(trail, "objection.recorded", objection, text)
        return objection


def answer_objection(*, actor: Actor, objection: Objection, upheld: bool, text: str) -> Objection:
    with change(actor, Permission.EDIT_CASES, objection) as trail:
        text = required_text(text, "Write the answer first.")
        waiting = unanswered_objections().filter(pk=objection.pk).first()
        if waiting is None:
            raise Stale("This objection has already been answered.")
        waiting.upheld, waiting.answer, waiting.answered_at = upheld, text, timezone.now()
        waiting.save()
        _record(trail, "objection.upheld" if upheld else "objection.not_upheld", waiting, text)
        return waiting


def _record(trail: Trail, action: str, objection: Objection, text: str) -> None:
    ids = {"affiliate": objection.affiliate_id, "objection": objection.pk}
    common.record_for_cases(trail, action, [objection.case], note=text, before=None, **ids)
