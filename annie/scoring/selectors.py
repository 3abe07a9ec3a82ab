"""Queries about scorers, and about the history that they learn from."""

from datetime import date

from django.db.models import QuerySet

from annie.affiliates.models import Affiliate
from annie.cases.models import Case, Member
from annie.cases.outcome_kinds import chosen_outcome, has_yes_or_no
from annie.records.outcomes import Outcome
from annie.scoring.models import ScorerVersion, Series
from annie.scoring.own_fields import fields_by_keys
from annie.tenancy.actor import Actor


def active_scorer() -> ScorerVersion | None:
    return ScorerVersion.objects.filter(state=ScorerVersion.State.ACTIVE).first()


def drift_warnings(actor: Actor) -> list[str]:
    """Why the active scorer may be out of date, as sentences."""
    active = active_scorer()
    return list(filter(None, [active.language_warning, *active.drift_for(actor)])) if active else []


def candidate_waiting() -> ScorerVersion | None:
    """The newest scorer, if it has never been used."""
    newest = newest_scorer()
    return newest if newest and newest.state == ScorerVersion.State.CANDIDATE else None


def newest_scorer() -> ScorerVersion | None:
    return ScorerVersion.objects.order_by("-number").first()


def usual_left_out() -> list[str]:
    """Return the features to leave out by default: the active scorer's, or else the newest's."""
    version = active_scorer() or newest_scorer()
    return version.left_out if version else []


def usual_fields() -> list[str]:
    """Return the keys of the fields to tick by default, by the same rule. None is retired."""
    version = active_scorer() or newest_scorer()
    keys = [each["key"] for each in version.own_fields] if version else []
    return [field.key for field in fields_by_keys(keys)]


def history() -> QuerySet[Case]:
    """The cases that can have outcomes, in an order that makes training repeatable."""
    return Case.objects.filter(status__in=Case.HAS_ARRIVED).order_by("pk")


def outcomes_known(outcome: Outcome | None = None) -> int:
    """Count the yeses and noes to a kind, which by default is the one that new scorers learn."""
    known = Member.objects.filter(case__free=True, case__status__in=Case.HAS_ARRIVED)
    return known.filter(has_yes_or_no((outcome or chosen_outcome()).key)).count()


def newest_scorer_of(outcome: Outcome) -> ScorerVersion | None:
    return ScorerVersion.objects.filter(outcome_key=outcome.key).order_by("-number").first()


def new_outcomes() -> int:
    """How many more are known than when the newest scorer of the chosen kind was trained."""
    outcome = chosen_outcome()
    newest = newest_scorer_of(outcome)
    return max(0, outcomes_known(outcome) - (newest.outcomes_known if newest else 0))


def affiliate_names() -> dict[str, str]:
    """Return each affiliate's name by its id as text, which is the key that scorers use."""
    return {str(pk): name for pk, name in Affiliate.objects.values_list("pk", "name")}


def economic_series() -> dict[str, dict[date, float]]:
    return {
        series.name: {date.fromisoformat(day): value for day, value in series.values.items()}
        for series in Series.objects.all()
    }
