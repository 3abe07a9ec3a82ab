"""What one record would do to one case."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum, auto

from annie.cases.early_dates import Dates, early_date_warning
from annie.cases.models import Case
from annie.cases.services.intake.checks import Remark, faults_of
from annie.cases.services.intake.details import Change, differences, merged
from annie.cases.services.intake.names import name_faults, with_names
from annie.cases.services.intake.numbering import renumbered
from annie.cases.services.intake.own_values import own_value_faults, with_own_values
from annie.records.cases import CaseRecord, MemberRecord
from annie.records.outcomes import answer_fields, answers_of
from annie.records.own_fields import OwnField
from annie.tenancy.scope import current_agency

Status = Case.Status
_TRANSFER = "If it has moved, transfer it on its own page."


class Verdict(StrEnum):
    NEW = auto()
    CHANGED = auto()
    UNCHANGED = auto()
    WRONG = auto()


@dataclass(frozen=True)
class PlanContext:
    """What all the records of one call are judged against."""

    columns: Collection[str] | None  # These are a file's columns, or None for an edit.
    affiliates: Mapping[str, int]
    names: Mapping[int | None, str]  # These are affiliates' names by id.
    numbers: Mapping[str, str]  # Each stored or given case number is under its casefold.
    today: date
    keeps_names: bool
    own_fields: Sequence[OwnField]  # Retired ones are among them.


class CasePlan:
    """`record` is the case as it would be stored. `notes` must be shown to whoever sent it."""

    def __init__(
        self, given: CaseRecord, case: Case | None, stored: CaseRecord | None, context: PlanContext
    ) -> None:
        self.case = case
        self.errors: list[Remark] = []
        self.notes: list[Remark] = []
        self.changes: list[Change] = []
        self.arrives_at: int | None = None
        self.tied_to_id = case.tied_to_id if case else None
        self.new_references: list[str] = []
        self.new_exclusions: list[int] = []
        self._context = context
        self._stored = stored or CaseRecord(given.number, ())
        self.record = given
        if case and case.erased_at:
            self.record = self._stored
            remedy = "If the family has been referred again, add the case by hand."
            self._reject("number", "It has been erased.", "It is left out.", remedy)
            return
        if case and context.columns is not None:
            given = renumbered(self._stored, given, context.columns, case.erased_seqs)
            self.record = merged(self._stored, given, context.columns)
        self.record = with_own_values(with_names(self.record, self._stored), self._stored)
        if case and case.erased_members:
            self._keep_erased(case.erased_seqs)
        self._check(given)
        if self.errors:
            return
        self._settle_arrival(given)
        self._note_early_dates(given)
        self._settle_tie(given)
        self._settle_members()
        self._settle_exclusions(given)
        self._settle_references(given)
        if case:
            self.changes[:0] = differences(self._stored, self.record)

    @property
    def number(self) -> str:
        return self._stored.number

    @property
    def verdict(self) -> Verdict:
        if self.errors:
            return Verdict.WRONG
        if self.case is None:
            return Verdict.NEW
        return Verdict.CHANGED if self.changes else Verdict.UNCHANGED

    @property
    def changed_fields(self) -> tuple[str, ...]:
        return tuple(sorted({change.field for change in self.changes}))

    @property
    def has_outcomes(self) -> bool:
        return any(member.employed is not None for member in self.record.members)

    @property
    def has_new_outcomes(self) -> bool:
        known = {(each.seq, key) for each in self._stored.members for key in answers_of(each)}
        return any((m.seq, key) not in known for m in self.record.members for key in answers_of(m))

    @property
    def resized_after_placement(self) -> bool:
        size = len(self.record.members)
        return bool(self.case and self._place and size and size != self.case.size)

    @property
    def _status(self) -> str:
        return self.case.status if self.case else Status.RECEIVED

    @property
    def _place(self) -> str:
        """The affiliate whose capacity the stored case spends."""
        return self._stored.affiliate if self._status in Case.SPENDS_CAPACITY else ""

    def _reject(self, field: str, why: str, instead: str, remedy: str) -> None:
        """A file goes on without that part, and says so. A deliberate edit is refused."""
        if self._context.columns is None:
            self.errors.append(Remark(field, why, remedy))
        else:
            self.notes.append(Remark(field, f"{why} {instead}", remedy))

    def _keep_erased(self, erased: Collection[int]) -> None:
        stored = {member.seq: member for member in self._stored.members}
        members = []
        for member in self.record.members:
            kept = stored.get(member.seq) if member.seq in erased else member
            if kept != member:
                why = f"Member {member.seq} has been erased."
                remedy = "Leave their details as they are."
                self._reject("members", why, "Their details are left out.", remedy)
            if kept:
                members.append(kept)
        self.record = replace(self.record, members=tuple(members))

    def _check(self, given: CaseRecord) -> None:
        self.errors += faults_of(self.record, self._context.today)
        self.errors += own_value_faults(self.record, self._stored, self._context.own_fields)
        self.errors += name_faults(
            given, keeps_names=self._context.keeps_names, today=self._context.today
        )
        if not given.members and (self.case is None or self._stored.members):
            self.errors.append(Remark("members", "A case needs at least one member."))
        named = [("affiliate", given.affiliate)] if given.affiliate else []
        named += [("excluded_affiliates", name) for name in given.excluded_affiliates]
        for field, name in named:
            if name not in self._context.affiliates:
                self.errors.append(Remark(field, f"There is no affiliate “{name}”."))

    def _settle_arrival(self, given: CaseRecord) -> None:
        day, known, place = given.arrived_on, self._stored.arrived_on, self._place
        if self.record.arrived_on != known:
            self.record = replace(self.record, arrived_on=known)
        if place and given.affiliate not in ("", place):
            why = f"It is placed at {place}, not {given.affiliate}."
            if day and not known:
                self._reject("affiliate", why, "Its arrival is left out.", _TRANSFER)
            else:
                self.notes.append(Remark("affiliate", f"{why} It stays there.", _TRANSFER))
        elif day is None or day == known:
            return
        elif known:
            why = f"Its arrival is already recorded, on {known}."
            self._reject("arrived_on", why, "That date is kept.", "Correct it on the case's page.")
        elif self._status == Status.CANCELLED:
            remedy = "If it has arrived, rebook it first."
            self._reject("arrived_on", "It was cancelled.", "It stays cancelled.", remedy)
        elif day > self._context.today:
            why, remedy = "The arrival date is in the future.", "Record it once the case is here."
            self._reject("arrived_on", why, "It is left out.", remedy)
        elif place := place or given.affiliate:
            self.arrives_at = self._context.affiliates[place]
            self.record = replace(self.record, arrived_on=day)
            self.changes.append(Change("arrived_on", None, day))
        else:
            remedy = "Say where it settled, or leave the arrival date empty."
            self.errors.append(Remark("affiliate", "An arrived case needs its affiliate.", remedy))

    def _note_early_dates(self, given: CaseRecord) -> None:
        """Compare with the stored dates. The reader has warned of clashes within the file."""
        case, record = self.case, self.record
        if case is None or (given.arrived_on or date.max) < (given.allocated_on or date.min):
            return
        before = Dates(case.allocated_on, case.travel_on, case.arrived_on, case.fiscal_year)
        after = before._replace(allocated_on=record.allocated_on, arrived_on=record.arrived_on)
        if self.arrives_at and record.arrived_on:
            after = after._replace(fiscal_year=current_agency().fiscal_year(record.arrived_on))
        if warning := early_date_warning(before, after):
            field = "arrived_on" if self.arrives_at else "allocated_on"
            self.notes.append(Remark(field, warning, "Check both dates."))

    def _settle_tie(self, given: CaseRecord) -> None:
        names, before = self._context.names, self.tied_to_id
        named = self._context.affiliates.get(given.affiliate)
        if self.record.free:
            self.tied_to_id = None
            if named and not (self._place or given.arrived_on):
                why = f"It is a free case that has not arrived, so {given.affiliate} is left out."
                remedy = "If it must go there, give it a tied pool."
                self.notes.append(Remark("affiliate", why, remedy))
        elif named:
            # Once a case is placed, its record names its place, which may not be its tie.
            names_its_place = given.affiliate == self._place or (self._place and given.arrived_on)
            if self._stored.free or not names_its_place:
                self.tied_to_id = named
        elif self._context.columns is None and not self._place:
            self.tied_to_id = None
        if self.tied_to_id != before:
            self.changes.append(Change("tie", names.get(before), names.get(self.tied_to_id)))
            if before and self._context.columns is not None:
                message = f"It is tied to {names[before]} now, and will no longer be."
                self.notes.append(Remark("affiliate", message, "Check that the file is right."))

    def _settle_members(self) -> None:
        given, stored = self.record.members, self._stored.members
        if self.case and not stored and _only_counted(given, self.case.size):
            self.record = replace(self.record, members=())
            return
        outcomes = {each.seq: each for each in stored if answers_of(each)}
        members = [self._with_outcome(each, outcomes.pop(each.seq, None)) for each in given]
        for member in outcomes.values():
            why = f"Member {member.seq} has a recorded outcome, and cannot be left out."
            self._reject("members", why, "They stay in the case.", "Clear the outcome first.")
            members.append(member)
        if (settled := tuple(sorted(members, key=lambda each: each.seq))) != given:
            self.record = replace(self.record, members=settled)
        if outcomes:
            self.errors += faults_of(self.record, self._context.today)
        if self.case and self.resized_after_placement:
            message = (
                f"It is already placed, and its size goes from {self.case.size} to {len(members)}. "
                f"The capacity it spends at {self._place} follows."
            )
            self.notes.append(Remark("members", message))

    def _with_outcome(self, member: MemberRecord, recorded: MemberRecord | None) -> MemberRecord:
        known, given = answers_of(recorded) if recorded else {}, answers_of(member)
        if given == known:
            return member
        for key, answer in given.items():
            if known.get(key, answer) != answer:
                why = f"Another outcome is recorded for member {member.seq}."
                remedy = "Correct it on the case's page, or import it among outcomes."
                self._reject(key, why, "It is kept.", remedy)
            elif self.record.arrived_on:
                known[key] = answer
            elif key not in known:
                why = f"Member {member.seq} has an outcome, but the case has not arrived."
                self._reject(key, why, "It is left out.", "Record the arrival first.")
        return replace(member, **answer_fields(known))

    def _settle_exclusions(self, given: CaseRecord) -> None:
        stored = self._stored.excluded_affiliates
        added = [name for name in dict.fromkeys(given.excluded_affiliates) if name not in stored]
        self.new_exclusions = [self._context.affiliates[name] for name in added]
        self._only_added("excluded_affiliates", "kept from", stored, given.excluded_affiliates)
        if added:
            self.changes.append(Change("excluded_affiliates", stored, (*stored, *added)))
        if self._place in added:
            message = f"It is placed at {self._place}, which it is now kept from."
            self.notes.append(Remark("excluded_affiliates", message, "Transfer it."))
        tie = self._context.names.get(self.tied_to_id)
        newly_tied = self.case is None or self.tied_to_id != self.case.tied_to_id
        if not self.record.arrived_on and (tie in added or (newly_tied and tie in stored)):
            message = f"It would be both tied to {tie} and kept from it."
            self.errors.append(Remark("affiliate", message, "Remove the tie or the exclusion."))

    def _settle_references(self, given: CaseRecord) -> None:
        stored, named = self._stored.cross_references, []
        for written in given.cross_references:
            if (number := self._context.numbers.get(written.casefold())) is None:
                why = f"There is no case {written} to settle with."
                remedy = "Correct the number, or add that case first."
                self._reject("cross_references", why, "The cross-reference is left out.", remedy)
            elif number != self.number and number not in named:
                named.append(number)
        self.new_references = [number for number in named if number not in stored]
        self._only_added("cross_references", "cross-referenced with", stored, named)
        if self.new_references:
            self.changes.append(Change("cross_references", stored, (*stored, *self.new_references)))

    def _only_added(
        self, field: str, verb: str, stored: Collection[str], given: Collection[str]
    ) -> None:
        kept = [each for each in stored if each not in given]
        if kept and field in (self._context.columns or ()):
            message = f"It stays {verb} {', '.join(kept)}, which the file leaves out."
            self.notes.append(Remark(field, message, "If that has ended, remove it on its page."))


def _only_counted(members: tuple[MemberRecord, ...], size: int) -> bool:
    """Whether a record says no more than the size of a case that is known by its size alone."""
    return len(members) in (0, size) and all(each == MemberRecord(each.seq) for each in members)
