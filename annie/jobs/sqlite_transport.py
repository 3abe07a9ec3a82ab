"""The transport through which workers read the embedded broker."""

from typing import Any

from kombu.transport import sqlalchemy

from annie.jobs.broker import app


class Transport(sqlalchemy.Transport):
    """Kombu's own polls once a second, and fails if it is given the `polling_interval` option."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.polling_interval = app.conf.embedded_polling_seconds
