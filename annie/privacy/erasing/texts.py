"""Erasing free text. Nobody can tell which sentence is about whom, so all of a text goes."""

from collections.abc import Callable, Collection, Iterable
from typing import Any

from django.db.models import Q
from django.db.models.functions import Length

from annie.accounts.models import Notification
from annie.affiliates.models import Affiliate, CapacityApproval
from annie.audit import digests
from annie.audit.models import Note
from annie.audit.services import Trail
from annie.audit.verification import NOTES_ERASED
from annie.cases.models import Case, Member
from annie.common.batches import batches
from annie.fields.selectors import own_fields
from annie.imports.models import RememberedWord
from annie.jobs.models import Job
from annie.placements.models import Override, Round
from annie.placements.objections.models import Objection
from annie.privacy.case_numbers import Numbers
from annie.privacy.person_names import PersonNames
from annie.privacy.selectors import notes_about, rounds_that_held
from annie.records.own_fields import FieldType, Holder
from annie.referrals.checklist_models import ChecklistItem
from annie.referrals.models import Question, Referral
from annie.referrals.proposal_models import Proposal
from annie.tenancy.models import AgencyOwned

Column = tuple[type[AgencyOwned], str]

# These are emptied where they name the case.
_PROSE: list[Column] = [
    (Round, "comment"),
    (Override, "note"),
    (Objection, "text"),
    (Objection, "answer"),
    (Referral, "note"),
    (Question, "text"),
    (Question, "answer"),
    (CapacityApproval, "reason"),
    (CapacityApproval, "decision_note"),
    (CapacityApproval, "reply"),
    (Proposal, "reason"),
    (Proposal, "decision_note"),
]
# These cannot be empty, or say nothing of a person, and lose only the number or name.
_LABELS: list[Column] = [
    (Round, "name"),
    (Notification, "text"),
    (ChecklistItem, "title"),
    (CapacityApproval, "reference"),
]


def erase_texts(trail: Trail, cases: list[Case], names: PersonNames, *, entire_case: bool) -> None:
    ids, numbers = [case.pk for case in cases], Numbers(case.number for case in cases)
    rounds = rounds_that_held(ids)
    # Such a note counts the first choices of every family in the round.
    totals = Note.objects.filter(entry__action="round.optimised", entry__object_id__in=rounds)
    notes = {*notes_about(cases, names), *(totals.select_related("entry") if entire_case else ())}
    _erase_notes(trail, sorted(notes, key=lambda note: note.pk))
    rounds.update(comment="")
    Override.objects.filter(Q(case__in=ids) | Q(case=None, round__in=rounds)).update(note="")
    # A reason for declining may tell of a medical need or a language.
    Referral.objects.filter(case__in=ids).update(reason="", note="", assurance_due=None)
    Question.objects.filter(case__in=ids).delete()
    objections = Objection.objects.filter(case__in=ids)
    if entire_case:
        objections.delete()
    else:  # The rest of the family is still owed its answer.
        objections.update(text="", answer="")

    def concerns_them(text: str) -> bool:
        return numbers.named_in(text) or names.named_in(text)

    rewrite(_PROSE, lambda text: "" if concerns_them(text) else text)
    Question.objects.filter(text="").delete()
    _erase_own_texts(set(ids), concerns_them)
    gone = "What went wrong concerned someone who has since been erased."
    rewrite([(Job, "error")], lambda text: gone if concerns_them(text) else text)
    # Any word but a short code may be about this person. Annie asks again when it next meets one.
    RememberedWord.objects.annotate(length=Length("word")).filter(length__gt=2).delete()
    rewrite(_LABELS, names.removed_from)
    if entire_case:
        rewrite(_LABELS, numbers.removed_from)


def rewrite(columns: Iterable[Column], edit: Callable[[str], str]) -> None:
    for model, name in columns:
        longest = getattr(model._meta.get_field(name), "max_length", None)
        for pk, text in list(model.objects.exclude(**{name: ""}).values_list("pk", name)):
            if (edited := edit(text)) != text:
                model.objects.filter(pk=pk).update(**{name: edited[:longest]})


def _erase_own_texts(case_ids: Collection[int], concerns_them: Callable[[str], bool]) -> None:
    """Clear the agency's fields of text on these cases, and wherever else they name the erased."""
    models: dict[Holder, Any] = {
        Holder.MEMBER: Member,
        Holder.CASE: Case,
        Holder.AFFILIATE: Affiliate,
    }
    texts = [field for field in own_fields(with_retired=True) if field.type == FieldType.TEXT]
    for holder, model in models.items():
        if not (keys := [field.key for field in texts if field.holder == holder]):
            continue
        rows = model.objects.filter(own_values__has_any_keys=keys)
        for pk, values in list(rows.values_list("pk", "own_values")):
            theirs = holder == Holder.CASE and pk in case_ids
            kept = {
                key: value
                for key, value in values.items()
                if key not in keys or not (theirs or concerns_them(value))
            }
            if kept != values:
                model.objects.filter(pk=pk).update(own_values=kept)


def _erase_notes(trail: Trail, notes: list[Note]) -> None:
    for ids in batches(note.pk for note in notes):
        Note.objects.filter(pk__in=ids).delete()
    # A note that was tampered with is not listed as erased, so verification still fails there.
    genuine = [
        note.entry.number
        for note in notes
        if note.entry.note_digest == digests.of_note(note.entry, note.text)
    ]
    if genuine:
        trail.record(NOTES_ERASED, trail.actor.agency, after={"entries": genuine})
