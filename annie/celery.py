"""The entry point for workers and the scheduler: `celery -A annie.celery worker`."""

import os
import warnings
from typing import Any

import django
from celery import signals
from celery.exceptions import SecurityWarning
from django.conf import settings

from annie.temporary_files import keep_temporary_files_in

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "annie.settings")
# Django's checks would load every page's code into each worker.
os.environ.setdefault("CELERY_SKIP_CHECKS", "1")
django.setup()

from annie.jobs import heartbeats  # noqa: E402
from annie.jobs.broker import app, poll_quickly  # noqa: E402
from annie.operations.key_fingerprints import exit_on_wrong_keys  # noqa: E402

poll_quickly()
# Celery warns against running as root, and also warns any member of the groups wheel and sudo.
# The danger is pickled messages, which Annie never accepts.
warnings.filterwarnings("ignore", category=SecurityWarning)


@signals.worker_init.connect
def _worker_starting(**details: Any) -> None:
    keep_temporary_files_in(settings.DATA_DIR)
    exit_on_wrong_keys()


@signals.worker_ready.connect
def _worker_ready(**details: Any) -> None:
    heartbeats.keep_sending_heartbeats(app.amqp.queues.consume_from)


@signals.beat_init.connect
def _scheduler_ready(**details: Any) -> None:
    heartbeats.keep_sending_heartbeats([heartbeats.SCHEDULER])


__all__ = ["app"]
