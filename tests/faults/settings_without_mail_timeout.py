"""With these, whatever waits for a silent mail server waits for ever, so no test needs a clock."""

from annie.settings import *  # noqa: F403

EMAIL_TIMEOUT = None
