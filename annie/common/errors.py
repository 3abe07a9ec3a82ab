class Refused(Exception):
    """A service turned a request down. The message is for the user; nothing was saved."""

    def __init__(self, message: str, *, field: str | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.field = field


class Stale(Refused):
    """The request was based on data that has since changed."""


class NotFound(Exception):
    """The object does not exist, or is another agency's. A user must not learn which."""


class ScopeError(RuntimeError):
    """Code touched an agency's rows from outside that agency's scope: always a bug."""
