"""The transport through which workers read the embedded broker."""

from kombu.transport import sqlalchemy

from annie.jobs.broker import app


class Transport(sqlalchemy.Transport):
    """Kombu's own polls once a second, and fails if it is given the `polling_interval` option."""

    @property
    def polling_interval(self) -> float:
        return app.conf.embedded_polling_seconds
