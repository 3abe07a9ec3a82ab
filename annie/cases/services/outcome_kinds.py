"""Defining, changing and retiring kinds of outcome, and choosing the one that scorers learn."""

from datetime import date, timedelta
from typing import Any

from django.utils import timezone

from annie.audit.services import change
from annie.cases.models import Member, OutcomeKind
from annie.cases.outcome_kinds import all_outcomes, has_answer, outcome_by_key
from annie.cases.services.common import require_plausible
from annie.common.errors import Refused
from annie.common.limits import max_length
from annie.records.outcomes import EMPLOYED, Outcome
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission

MOST_DAYS = 3650
MOST_KINDS = 10


def define_outcome(
    *,
    actor: Actor,
    wording: str,
    days: int,
    asked_from: date | None = None,
    about_staying: bool = False,
) -> Outcome:
    """Without `asked_from` it is asked only where it falls due from today, so none is overdue."""
    with change(actor, Permission.MANAGE_AGENCY) as trail:
        _require_room()
        values = _checked("", wording, days, asked_from, about_staying)
        row = OutcomeKind.objects.create(**values)
        row.key = f"outcome_{row.pk}"
        row.save(update_fields=["key"])
        trail.record("outcome.defined", row, after=values)
        return outcome_by_key(row.key)


def change_outcome(
    *,
    actor: Actor,
    key: str,
    wording: str,
    days: int,
    asked_from: date | None = None,
    about_staying: bool = False,
) -> Outcome:
    with change(actor, Permission.MANAGE_AGENCY) as trail:
        outcome = outcome_by_key(key)
        if outcome.is_first:
            raise Refused("The first outcome keeps its wording. Change its days in the settings.")
        values = _checked(key, wording, days, asked_from, about_staying)
        after = {name: new for name, new in values.items() if new != getattr(outcome, name)}
        fixed = sorted(after.keys() & {"days", "about_staying"})
        if fixed and Member.objects.filter(has_answer(key)).exists():
            raise Refused(
                "Answers are recorded, and this would change what they mean. "
                "Define a new outcome instead.",
                field=fixed[0],
            )
        if not after:
            trail.nothing_changed()
            return outcome
        OutcomeKind.objects.filter(key=key).update(**after)
        before = {name: getattr(outcome, name) for name in after}
        trail.record("outcome.changed", _row(outcome), before=before, after=after)
        return outcome_by_key(key)


def retire_outcome(*, actor: Actor, key: str, retired: bool = True) -> None:
    """A retired kind is no longer asked for, and keeps its answers. False brings it back."""
    with change(actor, Permission.MANAGE_AGENCY) as trail:
        outcome = outcome_by_key(key)
        if outcome.retired == retired:
            trail.nothing_changed()
            return
        if outcome.chosen:
            raise Refused(f"Scorers learn “{outcome}”. Choose another outcome for them first.")
        if not retired:
            _require_room()
        row = _row(outcome)
        row.retired = retired
        row.save(update_fields=["retired"])
        trail.record("outcome.retired" if retired else "outcome.restored", row)


def choose_outcome(*, actor: Actor, key: str) -> None:
    """Have new scorers learn this kind. The active scorer stays until it is replaced."""
    with change(actor, Permission.MANAGE_AGENCY) as trail:
        outcome = outcome_by_key(key)
        if outcome.retired:
            raise Refused(f"“{outcome}” is retired. Bring it back first.")
        if outcome.chosen:
            trail.nothing_changed()
            return
        OutcomeKind.objects.update(chosen=False)
        OutcomeKind.objects.filter(key=key).exclude(key=EMPLOYED).update(chosen=True)
        trail.record("outcome.chosen", _row(outcome))


def _row(outcome: Outcome) -> OutcomeKind:
    defaults = {"wording": outcome.wording, "days": outcome.days}
    return OutcomeKind.objects.get_or_create(key=outcome.key, defaults=defaults)[0]


def _require_room() -> None:
    if sum(not each.retired for each in all_outcomes()) >= MOST_KINDS:
        raise Refused(f"An agency can follow {MOST_KINDS} outcomes at once. Retire one first.")


def _checked(
    key: str, wording: str, days: int, asked_from: date | None, about_staying: bool
) -> dict[str, Any]:
    wording, longest = " ".join(wording.split()).rstrip("?."), max_length(OutcomeKind, "wording")
    if not 0 < len(wording) <= longest or not wording.isprintable():
        raise Refused(f"Give a few words, of at most {longest} characters.", field="wording")
    if not 1 <= days <= MOST_DAYS:
        raise Refused(f"Give a number of days from 1 to {MOST_DAYS:,}.", field="days")
    try:
        require_plausible(asked_from)
    except Refused as refusal:
        raise Refused(refusal.message, field="asked_from") from None
    name = Outcome(key, wording, days).name
    if any(e.key != key and e.name.casefold() == name.casefold() for e in all_outcomes()):
        raise Refused(f"There is already an outcome “{name}”.", field="wording")
    return {
        "wording": wording,
        "days": days,
        "asked_from": asked_from or timezone.localdate() - timedelta(days=days),
        "about_staying": about_staying,
    }
