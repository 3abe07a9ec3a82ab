"""The Celery application, on SQLite unless `CELERY_BROKER_URL` names another broker."""

import sqlite3
import ssl
from contextlib import closing
from urllib.parse import unquote

from celery import Celery
from django.conf import settings

from annie.jobs.kinds import Queue

_EMBEDDED = "sqla+sqlite:///"

app = Celery("annie")
app.conf.update(
    beat_scheduler="annie.jobs.scheduler:Scheduler",
    broker_url=settings.CELERY_BROKER_URL,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    task_default_queue=Queue.QUICK.value,
    task_ignore_result=True,
    task_routes={},
    # The recovery sweep sends a job again, so a page never waits for a broker that is down.
    task_publish_retry=False,
    worker_prefetch_multiplier=1,
    worker_enable_remote_control=False,
    worker_hijack_root_logger=False,
    worker_redirect_stdouts=False,
)
if settings.CELERY_BROKER_URL.startswith("redis"):
    # Otherwise a page tries a dead Redis for some seconds, and waits on a frozen one for ever.
    app.conf.broker_transport_options = {
        "max_retries": 0,
        "socket_timeout": 3,
        "socket_connect_timeout": 3,
    }
if settings.CELERY_BROKER_URL.startswith("rediss://"):
    # Celery would accept any certificate. Any `ssl_` option in the address replaces both of these,
    # and what it leaves out then has redis-py's default, which is to check.
    app.conf.broker_use_ssl = {"ssl_cert_reqs": ssl.CERT_REQUIRED, "ssl_check_hostname": True}


def every(seconds: float, task_name: str, queue: Queue = Queue.QUICK) -> None:
    """Have the scheduler send a task at this interval."""
    app.conf.task_routes[task_name] = {"queue": queue.value}
    app.conf.beat_schedule[task_name] = {"task": task_name, "schedule": seconds}


def poll_quickly(seconds: float = 0.05) -> None:
    """Set how often this worker asks the embedded broker for messages."""
    if settings.CELERY_BROKER_URL.startswith(_EMBEDDED):
        app.conf.update(
            # The prefix "sqla+" would choose kombu's own transport, whatever the setting says.
            broker_read_url=settings.CELERY_BROKER_URL.removeprefix("sqla+"),
            broker_transport="annie.jobs.sqlite_transport:Transport",
            embedded_polling_seconds=seconds,
        )


def prepare() -> None:
    """Make the embedded broker's tables and queues before processes can race to."""
    if settings.CELERY_BROKER_URL.startswith(_EMBEDDED):
        _execute_on_embedded("PRAGMA journal_mode=WAL")
        with app.connection_for_write() as connection:
            for queue in Queue:
                connection.default_channel.queue_declare(queue.value)


def prune() -> None:
    """Delete delivered messages, which the embedded transport would keep for ever."""
    if settings.CELERY_BROKER_URL.startswith(_EMBEDDED):
        _execute_on_embedded("DELETE FROM kombu_message WHERE NOT visible")


def _execute_on_embedded(statement: str) -> None:
    path = unquote(settings.CELERY_BROKER_URL.removeprefix(_EMBEDDED))
    with closing(sqlite3.connect(path, timeout=30)) as database, database:
        database.execute(statement)
