"""Log lines that say where something failed, and never whom it concerned."""

import logging
import re
import traceback
from typing import Any

# These errors describe only code or machines. Any other may quote a value from a family's record.
_HARMLESS = {
    "AttributeError",
    "ConnectionError",
    "DisallowedHost",
    "FieldError",
    "ImportError",
    "ImproperlyConfigured",
    "NameError",
    "OperationalError",
    "ScopeError",
    "TemplateDoesNotExist",
    "TemplateSyntaxError",
}
_REDACTIONS = [
    (re.compile(r"(/accounts/(?:set-up|join|reset)/)\S+"), r"\1[secret]"),
    (re.compile(r"(://)[^\s/@]+@"), r"\1[secret]@"),
    (re.compile(r"(/[^\s?/]*)\?\S+"), r"\1?[query]"),
    (re.compile(r"[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+"), "[email]"),
]


class RedactingFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        # Another handler may have left its own, fuller, traceback on the record.
        record = logging.makeLogRecord({**vars(record), "exc_text": None})
        message = record.getMessage()
        if record.exc_info and (error := record.exc_info[1]) and not _is_harmless(error):
            # Celery repeats the exception in its message.
            message = message.replace(repr(error), type(error).__name__)
        record.msg, record.args = message, None
        line = super().format(record)
        for pattern, replacement in _REDACTIONS:
            line = pattern.sub(replacement, line)
        return line

    def formatException(self, ei: Any) -> str:
        chain: list[BaseException] = []
        error = ei[1]
        while error is not None and error not in chain:
            chain.append(error)
            error = error.__cause__ or (None if error.__suppress_context__ else error.__context__)
        return "\n".join(_redacted_traceback(error) for error in reversed(chain))


def _redacted_traceback(error: BaseException) -> str:
    frames = "".join(traceback.format_tb(error.__traceback__))
    message = str(error) if _is_harmless(error) else "[message withheld]"
    return f"Traceback (most recent call last):\n{frames}{type(error).__name__}: {message}"


def _is_harmless(error: BaseException) -> bool:
    return any(kind.__name__ in _HARMLESS for kind in type(error).__mro__)
