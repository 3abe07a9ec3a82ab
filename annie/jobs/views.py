from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django_htmx.http import HttpResponseClientRedirect

from annie.jobs import services
from annie.jobs.kinds import KINDS
from annie.jobs.models import Job
from annie.jobs.selectors import access_job
from annie.tenancy.actor import Actor
from annie.tenancy.roles import Permission
from annie.tenancy.views import POST, agency_view, redirect_to


@agency_view(Permission.ENTER)
def detail(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    """Show the job's progress, and redirect to the result once there is one."""
    job = access_job(actor, pk)
    kind = KINDS[job.kind]
    polling = "HX-Request" in request.headers
    if job.state == Job.State.DONE:
        url = kind.result_url(job)
        return HttpResponseClientRedirect(url) if polling else redirect(url)
    context = {"job": job, "kind": kind, "back": kind.result_url(job)}
    return render(request, "jobs/detail.html" + "#status" * polling, context)


@agency_view(Permission.ENTER, POST)
def cancel(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    services.cancel_job(actor=actor, job=access_job(actor, pk))
    return _response_after_action(request, pk)


@agency_view(Permission.ENTER, POST)
def stop(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    services.stop_job_early(actor=actor, job=access_job(actor, pk))
    return _response_after_action(request, pk)


def _response_after_action(request: HttpRequest, pk: int) -> HttpResponse:
    # A page that asks through htmx is already polling the job.
    return (
        HttpResponse(status=204)
        if "HX-Request" in request.headers
        else redirect_to("jobs:detail", pk)
    )
