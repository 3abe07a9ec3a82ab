from datetime import date

from annie.scoring.models import ScorerVersion, Series


def active_scorer() -> ScorerVersion | None:
    return ScorerVersion.objects.filter(state=ScorerVersion.State.ACTIVE).first()


def drift_warnings() -> list[str]:
    """What the last check of the active scorer found, as sentences."""
    active = active_scorer()
    return active.drift if active else []


def candidate_waiting() -> ScorerVersion | None:
    """The newest scorer, if nobody has decided on it."""
    newest = ScorerVersion.objects.order_by("-number").first()
    return newest if newest and newest.state == ScorerVersion.State.CANDIDATE else None


def economic_series() -> dict[str, dict[date, float]]:
    return {
        series.name: {date.fromisoformat(day): value for day, value in series.values.items()}
        for series in Series.objects.all()
    }
