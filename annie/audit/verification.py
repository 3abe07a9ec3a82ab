"""Recomputes an agency's chain, and checks it against checkpoints kept elsewhere."""

import json
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import asdict, dataclass

from django.utils.crypto import constant_time_compare

from annie.audit import digests
from annie.audit.models import Entry, Head, Mention, Note
from annie.common.errors import Refused
from annie.tenancy.models import Agency
from annie.tenancy.scope import agency_scope

_BATCH = 2000
# Its `after["entries"]` lists, by number, the earlier entries whose notes it removed.
NOTES_ERASED = "notes.erased"
_NOTE_FAULT = "its note was changed or removed"


@dataclass(frozen=True)
class Verdict:
    entries: int
    broken_at: int | None = None
    cause: str = ""

    @property
    def whole(self) -> bool:
        return self.broken_at is None

    def __str__(self) -> str:
        if self.whole:
            return f"The trail is whole, with {self.entries:,} entries."
        return f"The trail is broken at entry {self.broken_at}: {self.cause}."


@dataclass(frozen=True)
class Checkpoint:
    """The chain's end at one moment. Kept outside Annie, it exposes a restored older database."""

    agency: str
    length: int
    digest: str

    def to_json(self) -> str:
        return json.dumps({"format": 1, **asdict(self)}, indent=1)

    @classmethod
    def from_json(cls, text: str | bytes) -> "Checkpoint":
        try:
            data = json.loads(text)
            return cls(str(data["agency"]), int(data["length"]), str(data["digest"]))
        except (ValueError, KeyError, TypeError, OverflowError, RecursionError):
            raise Refused("This file is not a checkpoint that Annie exported.") from None


def verify(agency: Agency, checkpoint: Checkpoint | None = None) -> Verdict:
    if checkpoint and checkpoint.agency != agency.slug:
        raise Refused("This checkpoint is another agency's.")
    with agency_scope(agency):
        # The head is read first, so that entries added during the check do not look like damage.
        head = Head.objects.first()
        count, previous = 0, ""
        lost_notes: set[int] = set()
        for entry, note, case_ids in _chain():
            cause = _fault(entry, count + 1, previous, note, case_ids)
            if not cause and head and head.length == entry.number and head.digest != entry.digest:
                cause = "it is not the entry that the trail was sealed with"
            if checkpoint and checkpoint.length == entry.number and not cause:
                cause = (
                    "" if checkpoint.digest == entry.digest else "it differs from the checkpoint"
                )
            if cause:
                return Verdict(count, count + 1, cause)
            count, previous = entry.number, entry.digest
            if entry.note_digest and not note:
                lost_notes.add(entry.number)
            if entry.action == NOTES_ERASED:
                lost_notes -= set(entry.after["entries"])
    if lost_notes:
        return Verdict(min(lost_notes) - 1, min(lost_notes), _NOTE_FAULT)
    if head is None or head.seal != digests.seal(agency.pk, head.length, head.digest):
        return Verdict(count, count + 1, "the seal on the end of the trail is missing or false")
    if (expected := max(head.length, checkpoint.length if checkpoint else 0)) > count:
        return Verdict(
            count, count + 1, f"the trail was cut short, and once had {expected} entries"
        )
    return Verdict(count)


def _fault(entry: Entry, number: int, previous: str, note: str, case_ids: list[int]) -> str:
    if entry.number != number or (number == 1 and entry.action != "agency.created"):
        return "it is missing"
    if not constant_time_compare(entry.digest, digests.of_entry(entry, previous)):
        return "it or what came before it was changed, or the audit key is not the same"
    if note and entry.note_digest != digests.of_note(entry, note):
        return _NOTE_FAULT
    if entry.cases_digest != digests.of_cases(case_ids):
        return "the cases it concerns were changed"
    return ""


def _chain() -> Iterator[tuple[Entry, str, list[int]]]:
    last = -1
    while batch := list(Entry.objects.filter(number__gt=last).order_by("number")[:_BATCH]):
        ids = [entry.pk for entry in batch]
        notes = dict(Note.objects.filter(entry__in=ids).values_list("entry", "text"))
        cases = defaultdict(list)
        mentions = Mention.objects.filter(entry__in=ids)
        for entry_id, case_id in mentions.values_list("entry", "case_id"):
            cases[entry_id].append(case_id)
        for entry in batch:
            yield entry, notes.get(entry.pk, ""), cases[entry.pk]
        last = batch[-1].number
