"""Free text that a service must be given, such as a question or an objection."""

from annie.common.errors import Refused
from annie.common.limits import LONGEST_NOTE


def required_text(text: str, request: str) -> str:
    """The text without spaces around it. `request` is what to say if it is empty."""
    if not text.strip():
        raise Refused(request, field="text")
    if len(text) > LONGEST_NOTE:
        raise Refused(f"Keep this to {LONGEST_NOTE:,} characters.", field="text")
    return text.strip()
