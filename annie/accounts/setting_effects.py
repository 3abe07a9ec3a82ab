"""What apps above this one must do when a setting changes. They register it at start-up."""

from collections.abc import Callable, Collection

from annie.tenancy.models import Agency

Effect = Callable[[Agency], None]

_effects: dict[Effect, str] = {}


def on_setting_change(setting: str, effect: Effect) -> None:
    """Call `effect` with the saved agency, in the transaction that changes the setting."""
    _effects[effect] = setting


def apply_effects(agency: Agency, changed: Collection[str]) -> None:
    for effect, setting in _effects.items():
        if setting in changed:
            effect(agency)
