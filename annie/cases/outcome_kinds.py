"""Queries on the agency's kinds of outcome, and on members' answers to them."""

from django.db.models import Q

from annie.cases.models import OutcomeKind
from annie.common.errors import NotFound
from annie.records.outcomes import EMPLOYED, NO, YES, Outcome
from annie.tenancy.scope import current_agency

HAS_ANY_ANSWER = Q(employed__isnull=False) | ~Q(other_outcomes={})


def all_outcomes() -> list[Outcome]:
    """Return every kind, retired or not, with employment first.

    Employment needs no row until it is retired, and its horizon is the agency's `outcome_days`.
    Scorers learn it unless another kind is chosen.
    """
    rows = {row.key: row for row in OutcomeKind.objects.order_by("pk")}
    first = rows.pop(EMPLOYED, None)
    own = [
        Outcome(r.key, r.wording, r.days, r.asked_from, r.about_staying, r.retired, r.chosen)
        for r in rows.values()
    ]
    retired, chosen = bool(first and first.retired), not any(each.chosen for each in own)
    return [Outcome(days=current_agency().outcome_days, retired=retired, chosen=chosen), *own]


def current_outcomes() -> list[Outcome]:
    return [each for each in all_outcomes() if not each.retired]


def chosen_outcome() -> Outcome:
    """The kind that new scorers learn, and that reports count."""
    return next(each for each in all_outcomes() if each.chosen)


def outcome_by_key(key: str) -> Outcome:
    for each in all_outcomes():
        if each.key == key:
            return each
    raise NotFound


def has_answer(key: str) -> Q:
    """Members who have any answer to this kind."""
    other = Q(other_outcomes__has_key=key)
    return other | Q(employed__isnull=False) if key == EMPLOYED else other


def has_yes(key: str) -> Q:
    return Q(employed=True) if key == EMPLOYED else Q(**{f"other_outcomes__{key}": YES})


def has_yes_or_no(key: str) -> Q:
    if key == EMPLOYED:
        return Q(employed__isnull=False)
    return has_yes(key) | Q(**{f"other_outcomes__{key}": NO})


def outcome_for_trail(outcome: Outcome) -> dict[str, int]:
    """What an entry holds to name a kind. One that names none is about the first."""
    return {} if outcome.is_first else {"outcome_kind": OutcomeKind.objects.get(key=outcome.key).pk}
