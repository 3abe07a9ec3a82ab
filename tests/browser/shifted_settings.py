"""Settings for a server whose clock is `SHIFT_DAYS` ahead, for files that name a fiscal year."""

import os
from datetime import timedelta

from django.utils import timezone

from annie.settings import *  # noqa: F403

_true_now, _shift = timezone.now, timedelta(days=int(os.environ["SHIFT_DAYS"]))
timezone.now = lambda: _true_now() + _shift
