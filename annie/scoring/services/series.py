import math

from annie.audit.services import change
from annie.common.errors import Refused, Stale
from annie.scoring.models import Series
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from estimation import Macro

LONGEST_NAME = 60


def save_series(*, actor: Actor, series: Macro) -> None:
    """Adds figures and revises those for the same dates. The rest are kept."""
    with change(actor, Permission.TRAIN_SCORERS) as trail:
        trail.nothing_changed()  # unless a figure differs
        for name, figures in series.items():
            if not 0 < len(name) <= LONGEST_NAME:
                raise Refused(f"A series needs a name of at most {LONGEST_NAME} characters.")
            if not all(map(math.isfinite, figures.values())):
                raise Refused(f"“{name}” has a figure that is not a number.")
            row = Series.objects.filter(name=name).first() or Series(name=name)
            given = {day.isoformat(): value for day, value in figures.items()}
            if changed := sum(row.values.get(day) != value for day, value in given.items()):
                row.values = row.values | given
                row.save()
                trail.record("series.imported", row, after={"figures": changed})


def remove_series(*, actor: Actor, series: Series) -> None:
    """Scorers that learned from it keep their own copy."""
    with change(actor, Permission.TRAIN_SCORERS, series) as trail:
        if not Series.objects.filter(pk=series.pk).delete()[0]:
            raise Stale("That series has already been removed.")
        trail.record("series.removed", series, note=series.name)
