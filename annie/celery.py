"""The entry point for workers and the scheduler: `celery -A annie.celery worker`."""

import os

import django

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "annie.settings")
django.setup()

from annie.jobs.broker import app, poll_quickly  # noqa: E402

poll_quickly()

__all__ = ["app"]
