from datetime import timedelta

import requests
from django.apps import apps
from django.conf import settings
from django.utils import timezone

from annie.audit.models import Entry
from annie.jobs.models import Job
from annie.tenancy.models import AgencyOwned
from tests.factories import signed_in
from tests.processes import wait_for

IN_THE_SOLVER = "annie.jobs.runner:JobRun.should_stop"
OPTIMAL = {"A": "North", "B": "South", "C": "South"}


def everything():
    """Every row of the agency, but for its jobs."""
    models = (m for m in apps.get_models() if issubclass(m, AgencyOwned) and m is not Job)
    return {model: list(model.objects.order_by("pk").values_list()) for model in models}


def times_recorded(action):
    return Entry.objects.filter(action=action).count()


def fall_silent(job):
    Job.objects.filter(pk=job.pk).update(heartbeat_at=timezone.now() - timedelta(minutes=5))


def ended(job):
    wait_for(lambda: not Job.objects.get(pk=job.pk).active, seconds=180)
    return Job.objects.get(pk=job.pk)


def sign_in(actor):
    return signed_in(actor).cookies[settings.SESSION_COOKIE_NAME].value


def post(server, session, path, files=None, **data):
    """As a browser would, to a real web process."""
    token = "t" * 32
    with requests.Session() as browser:
        browser.trust_env = False
        browser.cookies.update({settings.SESSION_COOKIE_NAME: session, "csrftoken": token})
        return browser.post(
            server.url + path, {"csrfmiddlewaretoken": token, **data}, files=files, timeout=180
        )
